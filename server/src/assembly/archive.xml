<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>docs/**</include>
        <include>examples/README.md</include>
        <include>examples/data/**</include>
      </includes>
    </fileSet>
    <!-- What the build generated: the completion script and the libraries' notices. -->
    <fileSet>
      <directory>${project.build.directory}/archive</directory>
      <outputDirectory/>
    </fileSet>
    <!-- Absent from a build of only the modules that the server depends on. -->
    <fileSet>
      <directory>${project.basedir}/../spark-backend/target</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>paceline-spark.jar</include>
      </includes>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.basedir}/../bin/paceline</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/src/assembly/paceline.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>crlf</lineEnding>
    </file>
    <file>
      <source>${project.build.directory}/paceline.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <file>
      <source>${project.basedir}/../jdbc-driver/target/paceline-jdbc.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>
</assembly>
