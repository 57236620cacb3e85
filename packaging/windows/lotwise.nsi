; The Windows installer. packaging/installer.py passes VERSION, FILES, SETUP and TARGET.

Target ${TARGET}
SetCompressor /SOLID lzma
SetCompressorDictSize 48
RequestExecutionLevel user
ManifestDPIAware true
!include MUI2.nsh

!define INSTALLED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Lotwise"
!define FILE_TYPE "Software\Classes\Lotwise.Project"

Name Lotwise
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Lotwise"
InstallDirRegKey HKCU "${INSTALLED}" InstallLocation
VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName Lotwise
VIAddVersionKey /LANG=0 FileDescription "Lotwise setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "The Lotwise developers"

!define MUI_FINISHPAGE_RUN "$INSTDIR\lotwise.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; NSIS takes the language of Windows, or else the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Indonesian

LangString Running ${LANG_ENGLISH} "Lotwise is running. Save your work and close it, then choose Retry."
LangString Running ${LANG_INDONESIAN} "Lotwise sedang berjalan. Simpan pekerjaan Anda dan tutup Lotwise, lalu coba lagi."
LangString Project ${LANG_ENGLISH} "Lotwise project"
LangString Project ${LANG_INDONESIAN} "Proyek Lotwise"

; A running program cannot be opened for writing. A silent run gives up.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only the program's own files go. Projects and settings are never touched.
!macro RemoveProgram
  !insertmacro WaitUntilClosed lotwise.exe
  !insertmacro WaitUntilClosed lotwise-cli.exe
  ${If} ${FileExists} "$INSTDIR\lotwise.exe"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
  Delete "$INSTDIR\lotwise.exe"
  Delete "$INSTDIR\lotwise-cli.exe"
!macroend

Section
  !insertmacro RemoveProgram
  ; An installer made with Inno Setup used the same folder, and left these.
  Delete "$INSTDIR\unins000.*"
  DeleteRegKey HKCU "${INSTALLED}_is1"
  SetOutPath "$INSTDIR"
  File /r "${FILES}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Lotwise.lnk" "$INSTDIR\lotwise.exe"
  WriteRegStr HKCU "Software\Classes\.lotwise" "" Lotwise.Project
  WriteRegStr HKCU "${FILE_TYPE}" "" "$(Project)"
  WriteRegStr HKCU "${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\lotwise.exe,0"
  WriteRegStr HKCU "${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\lotwise.exe" "%1"'
  WriteRegStr HKCU "${INSTALLED}" DisplayName Lotwise
  WriteRegStr HKCU "${INSTALLED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${INSTALLED}" DisplayIcon "$INSTDIR\lotwise.exe"
  WriteRegStr HKCU "${INSTALLED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${INSTALLED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${INSTALLED}" NoModify 1
  WriteRegDWORD HKCU "${INSTALLED}" NoRepair 1
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Lotwise.lnk"
  DeleteRegKey HKCU "Software\Classes\.lotwise"
  DeleteRegKey HKCU "${FILE_TYPE}"
  DeleteRegKey HKCU "${INSTALLED}"
SectionEnd
