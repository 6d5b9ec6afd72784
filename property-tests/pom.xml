<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.markertrial</groupId>
    <artifactId>markertrial-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>property-tests</artifactId>
  <description>Statistical properties, checked through the ports.</description>
  <dependencies>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-impl</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>${jqwik.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
