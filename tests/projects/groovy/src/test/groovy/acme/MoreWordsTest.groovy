package acme

import org.junit.Test

class MoreWordsTest {
    @Test
    void tellsThemApart() {
        assert Words.isShort('milk') && !Words.isShort('coffee')
    }
}
