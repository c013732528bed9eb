@echo off
rem Builds the one-folder bundle in dist/.
setlocal
cd /d "%~dp0.."
python scripts\environment.py dev -m scripts.bundling %*
