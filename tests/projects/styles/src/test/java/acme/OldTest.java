package acme;

import junit.framework.TestCase;

public class OldTest extends TestCase
{
	private Box box;

	public OldTest(String name)
	{
		super(name);
	}

	protected void setUp()
	{
		box = new Box();
	}

	public void testRelabel()
	{
		// The label is kept as given.
		box.relabel("new");
		assertEquals("new", box.getLabel()); // PUT strongly
	}
}
