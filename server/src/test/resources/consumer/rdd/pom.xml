<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>consumer</artifactId>
    <version>1</version>
  </parent>
  <artifactId>rdd</artifactId>

  <properties>
    <run.in>compile</run.in>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.paceline</groupId>
      <artifactId>rdd-core</artifactId>
      <version>${paceline.version}</version>
    </dependency>
  </dependencies>
</project>
