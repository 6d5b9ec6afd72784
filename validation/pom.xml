<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.markertrial</groupId>
    <artifactId>markertrial-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>validation</artifactId>
  <description>Published tables, their recomputation, and the report.</description>
  <dependencies>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-impl</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
