<#
.SYNOPSIS
Runs the Pester suite in this shell, against the built module. It also runs on Windows PowerShell 5.1.
#>
param(
    # Tests the netstandard2.0 build, whichever PowerShell this is.
    [switch] $Portable,

    # Receives the numbers of passed and failed tests.
    [string] $CountFile,

    # Which of the files in tests/Module to run, without ".Tests.ps1".
    [string] $Filter = '*',

    # The folder into which Pester.proj has been restored, for a shell that cannot run dotnet.
    [string] $PackageRoot
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

function Copy-PortableModule {
    $parent = Join-Path (Get-ProjectRoot) 'artifacts/portable'
    if (Test-Path -LiteralPath $parent) { Remove-Item -LiteralPath $parent -Recurse -Force }
    $manifest = Join-Path (Copy-ModuleFiles $parent) 'TvDenoise.psd1'
    [IO.File]::WriteAllText($manifest, [IO.File]::ReadAllText($manifest).Replace('net8.0', 'netstandard2.0'))
    $manifest
}

$project = Join-Path $PSScriptRoot 'Pester.proj'
if (-not $PackageRoot) { $PackageRoot = Restore-Packages $project }
$versions = ([xml](Get-Content -LiteralPath $project -Raw)).Project.PropertyGroup
Import-Module (Join-Path $PackageRoot "pester/$($versions.PesterVersion)/tools/Pester.psd1")

$otherImageSharp = Join-Path $PackageRoot "sixlabors.imagesharp/$($versions.OtherImageSharpVersion)"
$env:TVDENOISE_OTHER_IMAGESHARP = Join-Path $otherImageSharp 'lib/netstandard2.0/SixLabors.ImageSharp.dll'
$env:TVDENOISE_CECIL = Join-Path $PackageRoot "mono.cecil/$($versions.CecilVersion)/lib/netstandard2.0/Mono.Cecil.dll"
$env:TVDENOISE_PORTABLE = if ($Portable) { 'yes' }
$env:TVDENOISE_MANIFEST = if ($Portable) { Copy-PortableModule } else { Join-Path (Get-ProjectRoot) 'TvDenoise.psd1' }

$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Path (Join-Path (Get-ProjectRoot) "tests/Module/$Filter.Tests.ps1") -PassThru
$failed = $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount
if ($CountFile) { Set-Content -LiteralPath $CountFile -Value $result.PassedCount, $failed }
exit [int]($failed -gt 0)
