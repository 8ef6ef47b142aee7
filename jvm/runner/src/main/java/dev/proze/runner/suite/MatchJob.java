package dev.proze.runner.suite;

import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.Reply;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.surefire.api.testset.TestListResolver;

/** Puts tests to Surefire's own matcher. */
public final class MatchJob {
  private MatchJob() {}

  public static Reply answer(Job.Match job) {
    try {
      TestListResolver patterns = new TestListResolver(job.includes, job.excludes);
      List<Boolean> matches = new ArrayList<>();
      for (List<String> test : job.tests) {
        String method = test.get(1).isEmpty() ? null : test.get(1);
        matches.add(patterns.shouldRun(TestListResolver.toClassFileName(test.get(0)), method));
      }
      return Reply.matches(matches);
    } catch (IllegalArgumentException refused) {
      return Reply.aborted(String.valueOf(refused.getMessage()).replaceAll("\\s+", " "));
    }
  }
}
