# Assembles other PowerShells from NuGet packages, and starts them. Each is made once for its version.

$downloads = Join-Path $PSScriptRoot 'Downloads.proj'
$versions = ([xml](Get-Content -LiteralPath $downloads -Raw)).Project.PropertyGroup
$oldestVersion = '7.4.22'
$secondDrive = 'q:'
$armLibraries = '/usr/aarch64-linux-gnu'

# Outside the repository, since Wine's folder holds a link to the root, which tools that walk a tree would follow.
$hostCache = Join-Path ($env:XDG_CACHE_HOME ?? "$HOME/.cache") 'tvdenoise-hosts'

function Assert-Installed([string] $Program, [string] $DebianPackages) {
    if (-not (Get-Command $Program -CommandType Application -ErrorAction Ignore)) {
        throw "$Program is missing. On Debian or Ubuntu: apt-get install --no-install-recommends $DebianPackages"
    }
}

# The folder of a host, which the script block fills unless an earlier run has.
function Get-HostFolder([string] $Name, [scriptblock] $Fill) {
    $PSNativeCommandUseErrorActionPreference = $true
    $folder = Join-Path $hostCache $Name
    if (-not (Test-Path -LiteralPath "$folder/complete")) {
        Write-Host "Assembling $Name"
        $null = New-Item -ItemType Directory -Path $folder -Force
        & $Fill $folder | Out-Host
        $null = New-Item -Path "$folder/complete"
    }
    $folder
}

function Copy-Contents([string] $From, [string] $To) {
    $null = New-Item -ItemType Directory -Path $To -Force
    Get-ChildItem -LiteralPath $From | Copy-Item -Destination $To -Recurse -Force
}

function Get-ToolFolder([string] $System) {
    Join-Path (Restore-Packages $downloads) "powershell/$($versions.PowerShellVersion)/tools/net10.0/any/$System"
}

function Get-LinuxShell([string] $Version, [string] $Framework, [string] $Processor) {
    $folder = Get-HostFolder "linux-$Processor-$Version" {
        param($folder)
        $properties = "-p:ShellVersion=$Version", "-p:ShellFramework=$Framework"
        $quietly = '--nologo', '--verbosity', 'quiet', '--disable-build-servers'
        dotnet publish "$PSScriptRoot/Shell.csproj" --runtime "linux-$Processor" --output $folder @properties @quietly

        # PowerShell looks for its modules beside itself. The SDK lacks the one that packages and installs.
        $packaging = 'Modules/Microsoft.PowerShell.PSResourceGet'
        Copy-Contents "$folder/runtimes/unix/lib/$Framework/Modules" "$folder/Modules"
        Copy-Contents "$(Get-ToolFolder unix)/$packaging" "$folder/$packaging"
    }
    "$folder/pwsh"
}

function Invoke-OldestShell {
    & (Get-LinuxShell $oldestVersion net8.0 x64) -NoProfile -NonInteractive @args
}

function Invoke-ArmShell {
    $shell = Get-LinuxShell $versions.PowerShellVersion net10.0 arm64
    $emulator = 'qemu-aarch64', '-cpu', 'neoverse-n1', '-L', $armLibraries
    env DOTNET_EnableWriteXorExecute=0 @emulator $shell -NoProfile -NonInteractive @args
}

# Lays the runtime packages out as the installer of .NET would.
function Install-WindowsDotNet([string] $Folder) {
    $version = $versions.DotNetVersion
    $packages = Restore-Packages $downloads
    foreach ($framework in 'Microsoft.NETCore.App', 'Microsoft.WindowsDesktop.App') {
        $package = Join-Path $packages "$($framework.ToLowerInvariant()).runtime.win-x64/$version/runtimes/win-x64"
        Copy-Contents "$package/lib/net10.0" "$Folder/shared/$framework/$version"
        Copy-Contents "$package/native" "$Folder/shared/$framework/$version"
    }
    $resolverFolder = New-Item -ItemType Directory -Path "$Folder/host/fxr/$version" -Force
    Copy-Item -LiteralPath "$Folder/shared/Microsoft.NETCore.App/$version/hostfxr.dll" -Destination $resolverFolder
}

function Get-WineVariables([string] $Folder) {
    "WINEPREFIX=$Folder/wine"
    'WINEDEBUG=-all'
    'LC_ALL=C.UTF-8'
    "DOTNET_ROOT=$(ConvertTo-WinePath "$Folder/dotnet")"
    'DOTNET_EnableWriteXorExecute=0'
    "TVDENOISE_SECOND_DRIVE=$secondDrive"
}

function ConvertTo-WinePath([string] $Path) { 'Z:' + $Path.Replace('/', '\') }

function ConvertTo-ShellWord([Parameter(ValueFromPipeline)] [string] $Text) {
    process { "'" + $Text.Replace("'", "'\''") + "'" }
}

function Invoke-WindowsShell {
    $folder = Get-HostFolder "windows-$($versions.PowerShellVersion)-$($versions.DotNetVersion)" {
        param($folder)
        Install-WindowsDotNet "$folder/dotnet"
        Copy-Contents (Get-ToolFolder win) "$folder/powershell"

        # With these libraries off, Wine neither offers to download Mono and Gecko nor adds to the user's menus.
        $variables = @(Get-WineVariables $folder) + 'WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe='
        env -u DISPLAY @variables sh -c 'wine wineboot --init && wine winecfg -v win10 && wineserver --wait'
        Set-Content -LiteralPath "$folder/wine/.update-timestamp" -Value 'disable'

        # Another letter for drive C, for the tests of one folder under two names.
        ln -sfn ../drive_c "$folder/wine/dosdevices/$secondDrive"
    }

    # pwsh.exe runs nothing unless it has a console, which script(1) lends it. Its output goes past that console.
    $words = @('wine', "$folder/powershell/pwsh.exe", '-NoProfile', '-NonInteractive') + $args | ConvertTo-ShellWord
    $command = "stty cols 200 rows 50; exec $words >&3 2>&3"
    $variables = @(Get-WineVariables $folder) + 'WINEDLLOVERRIDES=mshtml,winemenubuilder.exe=' + 'SHELL=/bin/sh'
    $unset = 'DISPLAY', 'DOTNET_ROOT_X64', 'PSModulePath' | ForEach-Object { '-u', $_ }
    env @unset @variables sh -c 'script -qec "$1" /dev/null 3>&1 >/dev/null </dev/null' sh $command |
        Where-Object { $_ -notlike 'wine: *FS volume label and serial are not available*' } |
        Out-Host
}
