; The Windows installer. `run.py build` compiles it with Inno Setup 6.3 or later, and passes Version.

[Setup]
AppId=Lotwise
AppName=Lotwise
AppVersion={#Version}
DefaultDirName={autopf}\Lotwise
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\lotwise.exe
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; An older version's libraries must not mix with this one's.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\lotwise\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Lotwise"; Filename: "{app}\lotwise.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.lotwise"; ValueType: string; ValueData: "Lotwise.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Lotwise.Project"; ValueType: string; ValueData: "Lotwise project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Lotwise.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\lotwise.exe,0"
Root: HKA; Subkey: "Software\Classes\Lotwise.Project\shell\open\command"; ValueType: string; ValueData: """{app}\lotwise.exe"" ""%1"""

[Run]
Filename: "{app}\lotwise.exe"; Description: "{cm:LaunchProgram,Lotwise}"; Flags: nowait postinstall skipifsilent
