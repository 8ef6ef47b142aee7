<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.proze</groupId>
    <artifactId>proze-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dev.proze.gradle.plugin</artifactId>
  <packaging>pom</packaging>
  <name>proze Gradle plugin marker</name>
  <description>Leads Gradle from the plugin id dev.proze to the plugin.</description>

  <dependencies>
    <dependency>
      <groupId>dev.proze</groupId>
      <artifactId>proze-gradle-plugin</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
