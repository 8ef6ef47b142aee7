package acme;

import static org.testng.Assert.*;

import java.util.*;
import org.testng.annotations.Test;

public class NextGenerationTest {
    @Test
    public void copiesTags() {
        Set<String> tags = new HashSet<>(Arrays.asList("hot", "green"));
        assertEquals(Copies.tags(tags), tags);
    }

    @Test
    public void copiesGroups() {
        Map<String, List<Long>> groups = Collections.singletonMap("tea", Arrays.asList(1L, 2L));
        assertEquals(Copies.groups(groups), groups);
    }
}
