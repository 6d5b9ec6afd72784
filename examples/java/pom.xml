<?xml version="1.0" encoding="UTF-8"?>
<!-- A project that uses the Java API. Run `mvn install` in markertrial's root first. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>ovarian</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-api</artifactId>
      <version>0.3.0</version>
    </dependency>
    <dependency>
      <groupId>org.markertrial</groupId>
      <artifactId>stats-impl</artifactId>
      <version>0.3.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.4.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <mainClass>example.Ovarian</mainClass>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
