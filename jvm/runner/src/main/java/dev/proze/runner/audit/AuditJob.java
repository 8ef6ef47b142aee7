package dev.proze.runner.audit;

import dev.proze.runner.Channel;
import dev.proze.runner.guard.Guard;
import dev.proze.runner.guard.Leftovers;
import dev.proze.runner.load.Isolation;
import dev.proze.runner.protocol.AuditedTest;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.watch.Attempt;
import java.io.IOException;

/** Runs each generated test by itself, and then tries to make it fail. */
public final class AuditJob {
  private final Job.Audit job;

  public AuditJob(Job.Audit job) {
    this.job = job;
  }

  public void run() throws IOException {
    AuditRewriter.install(job);
    Guard.leftovers().know(job.leftovers);
    ClassLoader shared = Thread.currentThread().getContextClassLoader();
    for (AuditedTest test : job.tests) {
      if (test.isolated) {
        Guard.leftovers().begin(Leftovers.Mode.OFF);
        try (Isolation isolation = new Isolation(job.own)) {
          audit(test, isolation);
        }
      } else {
        audit(test, shared);
      }
    }
    Attempt.rest();
  }

  private void audit(AuditedTest test, ClassLoader loader) {
    Thread.currentThread().setContextClassLoader(loader);
    Guard.enforce(test.generated.permitted, job.dir.getPath());
    Guard.leftovers().audit(test.generated.permitted);
    Channel.send(new Examination(test).run());
    Sabotage.current = null;
  }
}
