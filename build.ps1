#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, measures and packages TvDenoise. It needs only the .NET SDK.

.DESCRIPTION
Build      Builds the module, so that Import-Module ./TvDenoise.psd1 works.
Demo       Denoises the noisy samples, or -Path, into -Destination and prints the reports.
Test       Runs xunit, then Pester against both builds of the module.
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
    [ValidateSet('Build', 'Demo', 'Test', 'Benchmark', 'Papers', 'Quality', 'Mono', 'Package', 'Install')]
    [string] $Task = 'Build',

    [string[]] $Path,

    [string] $Destination
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/build/Common.ps1"

$target = if ($Task -eq 'Test') { 'TvPowerShell.sln' } else { 'src/TvDenoise.PowerShell' }
dotnet build "$PSScriptRoot/$target" --configuration Release --nologo --verbosity quiet --disable-build-servers

# In a shell of its own, since a loaded module locks its files on Windows.
Invoke-NewShell -File "$PSScriptRoot/build/Write-Help.ps1"

switch ($Task) {
    'Demo' {
        Import-Module "$PSScriptRoot/TvDenoise.psd1"
        $saving = @{ Destination = $Destination ? $Destination : 'out' }
        if ($Path) {
            $pictures = $Path | ForEach-Object { (Test-Path -LiteralPath $_) ? [WildcardPattern]::Escape($_) : $_ }
        }
        else {
            # The demo's own results are kept from one run to the next; nothing else in the folder is touched.
            $pictures = Join-Path ([WildcardPattern]::Escape($PSScriptRoot)) 'samples/*-noisy.*'
            $saving = @{ Destination = $Destination ? $Destination : "$PSScriptRoot/artifacts/demo"; Force = -not $Destination }
        }
        Invoke-TvDenoise -Path $pictures @saving -ErrorAction Continue -ErrorVariable failed | Out-Host
        "The results are in $($saving.Destination)."
        exit [int][bool]$failed
    }
    'Test' { & "$PSScriptRoot/build/Invoke-Tests.ps1"; exit $LASTEXITCODE }
    'Benchmark' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Speed.ps1" }
    'Papers' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Papers.ps1" }
    'Quality' { Invoke-NewShell -File "$PSScriptRoot/tests/Benchmark/Measure-Quality.ps1" }
    'Mono' {
        dotnet build "$PSScriptRoot/tests/TvDenoise.MonoCheck" --configuration Release --nologo --verbosity quiet --disable-build-servers
        mono "$PSScriptRoot/artifacts/bin/TvDenoise.MonoCheck/release/TvDenoise.MonoCheck.exe" "$PSScriptRoot/bin/netstandard2.0" "$PSScriptRoot/tests/files"
    }
    'Package' { New-ModulePackage -Folder ($Destination ? $Destination : "$PSScriptRoot/artifacts/package") }
    'Install' { Install-BuiltModule }
}
