<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>r-source-package</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>markertrial</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>markertrial</directory>
      <outputDirectory>.</outputDirectory>
      <excludes>
        <exclude>DESCRIPTION</exclude>
        <exclude>configure*</exclude>
        <exclude>inst/java/**</exclude>
        <exclude>inst/docs/**</exclude>
        <exclude>_pkgdown.yml</exclude>
        <!-- Building the vignettes takes R, which Maven does not need. -->
        <exclude>vignettes/**</exclude>
        <exclude>tests/testthat/_*/**</exclude>
      </excludes>
    </fileSet>
    <!-- Results cite these pages. -->
    <fileSet>
      <directory>../docs</directory>
      <outputDirectory>inst/docs</outputDirectory>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.build.directory}/DESCRIPTION</source>
    </file>
    <file>
      <source>${project.build.directory}/markertrial-r.jar</source>
      <outputDirectory>inst/java</outputDirectory>
    </file>
  </files>
</assembly>
