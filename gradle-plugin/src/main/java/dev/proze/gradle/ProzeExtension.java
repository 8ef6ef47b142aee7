package dev.proze.gradle;

import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;

/**
 * The {@code proze { }} block. But for the first two, each property is the engine's setting of that
 * name, and the engine holds its default. A {@code -Pproze.NAME} property needs none here.
 */
public interface ProzeExtension {
  /** The name of the {@code Test} task whose tests and settings proze takes. */
  Property<String> getTestTask();

  /** Whether that task captures arguments while it runs. */
  Property<Boolean> getCaptureDuringTest();

  ConfigurableFileCollection getCaptures();

  Property<String> getFrom();

  /** A number, {@code "auto"} or {@code "all"}. */
  Property<Object> getRows();

  Property<String> getTests();

  Property<String> getTargets();

  Property<String> getExclude();

  Property<String> getSince();

  ListProperty<String> getPackages();

  Property<String> getKeep();

  Property<Boolean> getProve();

  ConfigurableFileCollection getMutations();

  /** A number, or {@code "all"}. */
  Property<Object> getWork();

  /** A number, or {@code "all"}. */
  Property<Object> getSearch();

  /** Unset, it is {@code auto}. */
  Property<Boolean> getDerive();

  Property<Boolean> getRecord();

  Property<Boolean> getCalls();

  Property<Boolean> getCoverage();

  Property<String> getPlace();

  Property<Boolean> getNetwork();

  Property<Boolean> getFailOnFindings();

  Property<Boolean> getFailOnSurvivors();

  Property<String> getPrivacyPatterns();

  ListProperty<String> getPrivacyNames();

  ListProperty<String> getPrivacyExclude();

  ListProperty<String> getPrivacyOff();

  Property<Integer> getWorkers();

  DirectoryProperty getCache();

  Property<Integer> getCacheSize();

  Property<String> getShard();

  ConfigurableFileCollection getShards();

  Property<Boolean> getPlanOnly();

  Property<Integer> getTop();

  Property<Boolean> getCheck();

  Property<Boolean> getDryRun();

  DirectoryProperty getNativeDir();

  Property<Boolean> getDebug();

  Property<Boolean> getSkip();
}
