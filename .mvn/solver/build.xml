<?xml version="1.0" encoding="UTF-8"?>
<!-- Packs io.backbone:backbone-solver. Run by pom.xml, which sets the project's properties. -->
<project name="backbone-solver">
  <dirname property="here" file="${ant.file.backbone-solver}"/>
  <property name="root" location="${here}/../.."/>
  <property name="out" location="${project.build.directory}/backbone-solver"/>

  <patternset id="library">
    <include name="io/backbone/*.*"/>
    <include name="io/backbone/internal/message/**"/>
    <include name="io/backbone/internal/thread/**"/>
    <include name="io/backbone/internal/graph/**"/>
    <include name="io/backbone/internal/problem/**"/>
    <include name="io/backbone/internal/result/**"/>
    <include name="io/backbone/internal/check/**"/>
    <include name="io/backbone/internal/explain/**"/>
    <include name="io/backbone/internal/solver/**"/>
    <include name="io/backbone/internal/engine/**"/>
  </patternset>

  <target name="jar">
    <delete file="${out}.jar"/>
    <jar destfile="${out}.jar">
      <fileset dir="${project.build.outputDirectory}">
        <patternset refid="library"/>
      </fileset>
      <metainf file="${root}/LICENSE"/>
      <manifest>
        <attribute name="Automatic-Module-Name" value="io.backbone"/>
        <attribute name="Implementation-Version" value="${project.version}"/>
      </manifest>
    </jar>
  </target>

  <target name="attachments">
    <delete>
      <fileset dir="${project.build.directory}" includes="backbone-solver-*.jar"/>
    </delete>
    <delete dir="${out}-javadoc"/>
    <copy file="${here}/pom.template.xml" tofile="${out}.pom" overwrite="true">
      <filterset>
        <filter token="version" value="${project.version}"/>
      </filterset>
    </copy>
    <jar destfile="${out}-sources.jar">
      <fileset dir="${root}/src/main/java">
        <patternset refid="library"/>
      </fileset>
      <metainf file="${root}/LICENSE"/>
    </jar>
    <javadoc destdir="${out}-javadoc" classpathref="maven.compile.classpath" access="public"
             encoding="UTF-8" windowtitle="Backbone solver ${project.version}" failonerror="true">
      <fileset dir="${root}/src/main/java" includes="io/backbone/*.java"/>
      <arg line="-quiet -notimestamp -Xdoclint:all,-missing"/>
    </javadoc>
    <jar destfile="${out}-javadoc.jar" basedir="${out}-javadoc"/>
  </target>
</project>
