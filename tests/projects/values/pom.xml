<!-- Arrays, collections and value types at Java 8, in three frameworks. The test may raise it to 17. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>acme</groupId><artifactId>parent</artifactId><version>1</version></parent>
  <artifactId>values</artifactId>
  <dependencies>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.junit.vintage</groupId><artifactId>junit-vintage-engine</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.testng</groupId><artifactId>testng</artifactId><version>7.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.support</groupId><artifactId>testng-engine</artifactId><version>1.0.5</version><scope>test</scope></dependency>
  </dependencies>
</project>
