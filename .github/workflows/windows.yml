name: Windows

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-latest
    env:
      MELDEBILD_LICENCE_TEXTS: ${{ github.workspace }}\..\licences
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        shell: cmd
        run: scripts\test.cmd -q
      - name: Fetch the licence texts that Qt's wheels lack
        shell: pwsh
        run: |
          $folder = New-Item -ItemType Directory $env:MELDEBILD_LICENCE_TEXTS
          Invoke-WebRequest https://www.gnu.org/licenses/lgpl-3.0.txt -OutFile "$folder\LGPL-3"
          Invoke-WebRequest https://www.gnu.org/licenses/old-licenses/lgpl-2.1.txt -OutFile "$folder\LGPL-2.1"
          Invoke-WebRequest https://www.gnu.org/licenses/gpl-3.0.txt -OutFile "$folder\GPL-3"
          Invoke-WebRequest https://www.apache.org/licenses/LICENSE-2.0.txt -OutFile "$folder\Apache-2.0"
      - name: Build and check the bundle
        shell: cmd
        run: scripts\bundle.cmd --check
      - uses: actions/upload-artifact@v4
        with:
          name: Meldebild-Windows
          path: dist/Meldebild-*
