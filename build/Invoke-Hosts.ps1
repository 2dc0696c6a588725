<#
.SYNOPSIS
Runs Pester on the built module in other PowerShells, and ends with one line of totals. It needs Linux on x64.

.DESCRIPTION
Oldest   The whole suite in PowerShell 7.4, on .NET 8.
Windows  The whole suite on both builds, in the Windows build of PowerShell 7 under Wine.
Arm      The pinned results on Arm64, under qemu.
#>
param(
    [ValidateSet('Oldest', 'Windows', 'Arm')]
    [string[]] $Name = ('Oldest', 'Windows', 'Arm'),

    # Which of the files in tests/Module to run in place of the whole suite.
    [string] $Filter
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Totals.ps1"
. "$PSScriptRoot/hosts/Hosts.ps1"

if (-not $IsLinux -or [Runtime.InteropServices.RuntimeInformation]::OSArchitecture -ne 'X64') {
    throw 'The other hosts run only on Linux for x64.'
}
if ($Name -contains 'Windows') { Assert-Installed wine 'wine wine64' }
if ($Name -contains 'Arm') { Assert-Installed qemu-aarch64 'qemu-user libc6-arm64-cross libstdc++6-arm64-cross' }

$env:POWERSHELL_TELEMETRY_OPTOUT = '1'
$env:POWERSHELL_UPDATECHECK = 'Off'
$only = $Filter ? ('-Filter', $Filter) : @()
$pester = "$PSScriptRoot/Invoke-Pester.ps1"
$packages = Restore-Packages "$PSScriptRoot/Pester.proj"

if ($Name -contains 'Oldest') {
    "PowerShell $oldestVersion"
    Add-PesterRun {
        param($countFile)
        Invoke-OldestShell -File $pester -PackageRoot $packages -CountFile $countFile @only
    }
}

if ($Name -contains 'Windows') {
    foreach ($build in @(), @('-Portable')) {
        "PowerShell $($versions.PowerShellVersion) for Windows, under Wine $build"
        Add-PesterRun {
            param($countFile)
            $script, $root, $counts = $pester, $packages, $countFile | ForEach-Object { ConvertTo-WinePath $_ }
            Invoke-WindowsShell -File $script -PackageRoot $root -CountFile $counts @only @build
        }
    }
}

if ($Name -contains 'Arm') {
    "PowerShell $($versions.PowerShellVersion) for Arm64, under qemu"
    Add-PesterRun {
        param($countFile)
        $pinned = "$PSScriptRoot/hosts/Invoke-WithoutOpenSsl.ps1"
        Invoke-ArmShell -File $pinned -PackageRoot $packages -CountFile $countFile
    }
}

Write-Totals
exit (Get-TotalExitCode)
