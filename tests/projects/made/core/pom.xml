<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>acme</groupId><artifactId>made</artifactId><version>1</version></parent>
  <artifactId>core</artifactId>
</project>
