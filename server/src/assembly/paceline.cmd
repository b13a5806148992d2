@echo off
rem Runs Paceline on Windows. See docs\cli.md.
rem With delayed expansion, which a user may have on, SQL would lose its exclamation marks.
setlocal EnableExtensions DisableDelayedExpansion

set "PACELINE_JAVA=java"
if not defined JAVA_HOME goto check
rem JAVA_HOME is often set with quotes around it.
set "PACELINE_JAVA=%JAVA_HOME:"=%\bin\java.exe"

:check
"%PACELINE_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo Error: Cannot find java. Install JDK 17 or later, or correct JAVA_HOME. 1>&2
  exit /b 1
)

set "PACELINE_JARS=%~dp0..\lib\paceline.jar"
if defined PACELINE_JAR set "PACELINE_JARS=%PACELINE_JAR%"
if defined PACELINE_CLASSPATH set "PACELINE_JARS=%PACELINE_JARS%;%PACELINE_CLASSPATH%"

rem Newer JVMs warn of protobuf's use of Unsafe, and some pretend that a pipe is a console.
"%PACELINE_JAVA%" -Dsun.misc.unsafe.memory.access=allow -Djdk.console=java.base %PACELINE_JAVA_OPTS% -cp "%PACELINE_JARS%" dev.paceline.server.internal.cli.Main %*
exit /b %errorlevel%
