<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.proze</groupId>
    <artifactId>proze-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>proze-bridge</artifactId>
  <name>proze bridge</name>
  <description>Carries the native engine, the agent and the runner for both build plugins.</description>

  <properties>
    <!-- xtask puts one folder for each platform here. -->
    <natives.dir>${project.basedir}/../../target/natives</natives.dir>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>proze-bridge</finalName>
    <resources>
      <resource>
        <directory>${natives.dir}</directory>
        <targetPath>dev/proze/bridge/native</targetPath>
      </resource>
      <resource>
        <directory>../agent/target</directory>
        <targetPath>dev/proze/bridge</targetPath>
        <includes>
          <include>proze-agent.jar</include>
        </includes>
      </resource>
      <resource>
        <directory>../runner/target</directory>
        <targetPath>dev/proze/bridge</targetPath>
        <includes>
          <include>proze-runner.jar</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <configuration>
          <!-- A release library may be older than the debug one that it replaces. -->
          <overwrite>true</overwrite>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <configuration>
          <excludeResources>true</excludeResources>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
