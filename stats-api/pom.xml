<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.markertrial</groupId>
    <artifactId>markertrial-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>stats-api</artifactId>
  <description>The design model and the ports of the engine.</description>
</project>
