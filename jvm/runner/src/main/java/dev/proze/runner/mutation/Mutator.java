package dev.proze.runner.mutation;

import dev.proze.runner.Channel;
import dev.proze.runner.protocol.Configuration;
import dev.proze.runner.protocol.Job;
import dev.proze.runner.protocol.MutantId;
import dev.proze.runner.protocol.PointBlock;
import dev.proze.runner.protocol.Reply;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.objectweb.asm.tree.MethodNode;
import org.pitest.bytecode.analysis.ClassTree;
import org.pitest.classinfo.CachingByteArraySource;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.ClassPathByteArraySource;
import org.pitest.classpath.ClassloaderByteArraySource;
import org.pitest.classpath.CodeSource;
import org.pitest.coverage.NoCoverage;
import org.pitest.mutationtest.EngineArguments;
import org.pitest.mutationtest.build.MutationInterceptor;
import org.pitest.mutationtest.config.PluginServices;
import org.pitest.mutationtest.config.ReportOptions;
import org.pitest.mutationtest.config.SettingsFactory;
import org.pitest.mutationtest.engine.Location;
import org.pitest.mutationtest.engine.Mutater;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.engine.MutationIdentifier;
import org.pitest.mutationtest.incremental.NullHistory;

/** Asks PIT for mutants, with the mutators and filters that its own command has by default. */
public final class Mutator {
  private static final int CACHED_CLASSES = 200;

  /** PIT's own, without {@code Generated}. */
  private static final String MARKS = "+FANN(annotation[DoNotMutate] annotation[CoverageIgnore])";

  private final ClassByteArraySource ofProject;

  /** As PIT sees them. */
  private final ClassByteArraySource classes;

  private final Mutater mutater;
  private final MutationInterceptor filters;

  public Mutator(Configuration.Mutator configuration) {
    ReportOptions options = new ReportOptions();
    options.setClassPathElements(configuration.classPath);
    options.setCodePaths(configuration.mainDirs);
    options.setTargetClasses(Collections.emptyList());
    options.setTargetTests(Collections.singletonList(any -> false));
    options.setDetectInlinedCode(true);
    options.setFeatures(Collections.singletonList(MARKS));
    List<String> logging = new ArrayList<>(ReportOptions.LOGGING_CLASSES);
    logging.addAll(configuration.logging);
    options.setLoggingClasses(logging);
    SettingsFactory settings = new SettingsFactory(options, PluginServices.makeForContextLoader());
    ofProject = new ClassPathByteArraySource(options.getClassPath());
    ClassByteArraySource ofJdk = ClassloaderByteArraySource.fromContext();
    ClassByteArraySource ofEither =
        name -> {
          Optional<byte[]> bytes = ofProject.getBytes(name);
          return bytes.isPresent() ? bytes.map(PitView::of) : ofJdk.getBytes(name);
        };
    classes = new CachingByteArraySource(ofEither, CACHED_CLASSES);
    mutater =
        settings.createEngine().createEngine(EngineArguments.arguments()).createMutator(classes);
    CodeSource code = settings.createCodeSource(options.getMutationClassPaths());
    filters =
        settings
            .getInterceptor()
            .createInterceptor(
                options,
                new NoCoverage(),
                classes,
                mutant -> Collections.emptyList(),
                code,
                new NullHistory());
    filters.initialise(code);
  }

  public void find(Job.FindMutants job) {
    try {
      List<MutationDetails> all = mutater.findMutations(ClassName.fromString(job.className));
      Collection<MutationDetails> kept = all.isEmpty() ? all : filtered(job.className, all);
      Set<String> generated = GeneratedCode.methodsOf(ofProject.getBytes(job.className).get());
      Set<MutationIdentifier> keptIds = new HashSet<>();
      for (MutationDetails mutant : kept) {
        keptIds.add(mutant.getId());
        Channel.queue(reply(mutant, false, generated));
      }
      all.stream()
          .filter(mutant -> !keptIds.contains(mutant.getId()))
          .forEach(mutant -> Channel.queue(reply(mutant, true, generated)));
    } catch (RuntimeException | LinkageError | StackOverflowError refused) {
      Channel.queue(Reply.aborted(refused.toString()));
    }
  }

  private Collection<MutationDetails> filtered(String className, List<MutationDetails> all) {
    filters.begin(ClassTree.fromBytes(classes.getBytes(className).get()));
    try {
      return filters.intercept(all, mutater);
    } finally {
      filters.end();
    }
  }

  private static Reply reply(MutationDetails mutant, boolean isFiltered, Set<String> generated) {
    ClassName type = mutant.getClassName();
    MutantId id =
        new MutantId(
            type.asJavaName(),
            mutant.getMethod(),
            mutant.getId().getLocation().getMethodDesc(),
            mutant.getMutator(),
            mutant.getId().getIndexes());
    int line = mutant.getLineNumber();
    PointBlock place = PointBlock.ofLine(PointBlock.firstKey(type.asInternalName()), line);
    return Reply.mutant(
        id,
        line,
        mutant.getDescription(),
        place,
        isFiltered,
        generated.contains(id.method + id.descriptor));
  }

  /** A mutant that cannot be written is left out. */
  public void make(Job.MakeMutants job) {
    try {
      bundle(job);
    } catch (RuntimeException | LinkageError | StackOverflowError refused) {
      Channel.queue(Reply.aborted(refused.toString()));
    }
  }

  private void bundle(Job.MakeMutants job) {
    byte[] real = ofProject.getBytes(job.ids.get(0).className).get();
    Bundle bundle = new Bundle(real);
    int number = job.firstNumber - 1;
    for (MutantId id : job.ids) {
      number++;
      MethodNode body = bodyOf(id, real);
      if (body != null && !Bundle.canHold(body)) {
        send(Collections.singletonList(number), false, () -> Bundle.alone(real, body));
      } else if (body != null && !bundle.add(number, body)) {
        send(bundle.numbers, true, bundle::toBytes);
        bundle = new Bundle(real);
        bundle.add(number, body);
      }
    }
    if (!bundle.numbers.isEmpty()) {
      send(bundle.numbers, true, bundle::toBytes);
    }
  }

  private static void send(List<Integer> numbers, boolean isSwitched, Supplier<byte[]> bytes) {
    try {
      Channel.queue(Reply.made(numbers, isSwitched, bytes.get()));
    } catch (RuntimeException tooLarge) {
      // The engine leaves these untried.
    }
  }

  private MethodNode bodyOf(MutantId id, byte[] real) {
    Location method = new Location(ClassName.fromString(id.className), id.method, id.descriptor);
    try {
      byte[] mutant =
          mutater.getMutation(new MutationIdentifier(method, id.indexes, id.mutator)).getBytes();
      MethodNode body = Bundle.methodOf(mutant, id.method, id.descriptor);
      new Witness(Bundle.methodOf(real, id.method, id.descriptor), id.indexes).addTo(body);
      return body;
    } catch (RuntimeException | LinkageError | StackOverflowError refused) {
      return null;
    }
  }
}
