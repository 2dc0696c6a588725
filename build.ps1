#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, measures and packages TvDenoise. It needs only the .NET SDK.

.DESCRIPTION
Build      Builds the module, so that Import-Module ./TvDenoise.psd1 works.
Demo       Denoises the noisy samples, or -Path, into -Destination and prints the reports.
Test       Runs xunit, then Pester against both builds of the module.
Hosts      Runs Pester in PowerShell 7.4 and under Wine, and the pinned results on Arm. It needs Linux, Wine and qemu.
Benchmark  Measures the figures of docs/performance.md.
Papers     Repeats the papers' tables, for docs/methods.md.
Quality    Measures the gains of docs/restoration.md and redraws the pictures in docs/.
Mono       Runs the portable build under Mono, which must be installed.
Package    Makes the .nupkg in artifacts/package, or in -Destination.
Install    Installs the module for the current user.

.EXAMPLE
dotnet tool exec PowerShell@7.6.10 -y -- ./build.ps1 Demo -Path ~/scans
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Hosts', 'Benchmark', 'Papers', 'Quality', 'Mono', 'Package', 'Install')]
    [string] $Task = 'Build',

    [string[]] $Path,

    [string] $Destination
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/build/Common.ps1"

function Build-Project([string] $Project) {
    dotnet build "$PSScriptRoot/$Project" --configuration Release --nologo --verbosity quiet --disable-build-servers
}

function Invoke-Demo {
    Import-Module "$PSScriptRoot/TvDenoise.psd1"
    if ($Path) {
        $pictures = $Path | ForEach-Object { (Test-Path -LiteralPath $_) ? [WildcardPattern]::Escape($_) : $_ }
        $saving = @{ Destination = 'out' }
    }
    else {
        # Only the demo's own results are replaced.
        $pictures = Join-Path ([WildcardPattern]::Escape($PSScriptRoot)) 'samples/*-noisy.*'
        $saving = @{ Destination = "$PSScriptRoot/artifacts/demo"; Force = $true }
    }
    if ($Destination) { $saving = @{ Destination = $Destination } }

    Invoke-TvDenoise -Path $pictures @saving -ErrorAction Continue -ErrorVariable failed | Out-Host
    "The results are in $($saving.Destination)."
    exit [int][bool]$failed
}

Build-Project ($Task -eq 'Test' ? 'TvPowerShell.sln' : 'src/TvDenoise.PowerShell')

# In a shell of its own, since a loaded module locks its files on Windows.
Invoke-NewShell -File "$PSScriptRoot/build/Write-Help.ps1"

switch ($Task) {
    'Demo' { Invoke-Demo }
    'Test' { & "$PSScriptRoot/build/Invoke-Tests.ps1"; exit $LASTEXITCODE }
    'Hosts' { & "$PSScriptRoot/build/Invoke-Hosts.ps1"; exit $LASTEXITCODE }
    'Benchmark' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Speed.ps1" }
    'Papers' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Papers.ps1" }
    'Quality' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Quality.ps1" }
    'Mono' {
        Build-Project 'tests/TvDenoise.MonoCheck'
        $check = "$PSScriptRoot/artifacts/bin/TvDenoise.MonoCheck/release/TvDenoise.MonoCheck.exe"
        mono $check "$PSScriptRoot/bin/netstandard2.0" "$PSScriptRoot/tests/files"
    }
    'Package' { New-ModulePackage -Folder ($Destination ? $Destination : "$PSScriptRoot/artifacts/package") }
    'Install' { Install-BuiltModule }
}
