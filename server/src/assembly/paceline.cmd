@echo off
rem Runs Paceline on Windows. See docs\cli.md.
setlocal

set "PACELINE_JAVA=java"
if defined JAVA_HOME set "PACELINE_JAVA=%JAVA_HOME%\bin\java.exe"
"%PACELINE_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo Error: Cannot find java. Install JDK 17 or later, or correct JAVA_HOME. 1>&2
  exit /b 1
)
if not defined PACELINE_JAR set "PACELINE_JAR=%~dp0..\lib\paceline.jar"

rem Newer JVMs warn of protobuf's use of Unsafe, and some pretend that a pipe is a console.
"%PACELINE_JAVA%" -Dsun.misc.unsafe.memory.access=allow -Djdk.console=java.base %PACELINE_JAVA_OPTS% -jar "%PACELINE_JAR%" %*
exit /b %errorlevel%
