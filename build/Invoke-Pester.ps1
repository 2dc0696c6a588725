<#
.SYNOPSIS
Runs the Pester suite in this shell, against the built module. It also runs on Windows PowerShell 5.1.
#>
param(
    # Tests the netstandard2.0 build, whichever PowerShell this is.
    [switch] $Portable,

    # Receives the numbers of passed and failed tests.
    [string] $CountFile,

    [string] $Filter = '*'
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
$project = Join-Path $PSScriptRoot 'Pester.proj'
dotnet restore $project --verbosity quiet
$found = (dotnet msbuild $project -getProperty:NuGetPackageRoot -getProperty:PesterManifest -getProperty:OtherImageSharp | Out-String | ConvertFrom-Json).Properties
Import-Module (Join-Path $found.NuGetPackageRoot $found.PesterManifest)

$env:TVDENOISE_OTHER_IMAGESHARP = Join-Path $found.NuGetPackageRoot $found.OtherImageSharp
$env:TVDENOISE_PORTABLE = if ($Portable) { 'yes' }
$env:TVDENOISE_MANIFEST = Join-Path (Get-ProjectRoot) 'TvDenoise.psd1'
if ($Portable) {
    $parent = Join-Path (Get-ProjectRoot) 'artifacts/portable'
    if (Test-Path -LiteralPath $parent) { Remove-Item -LiteralPath $parent -Recurse -Force }
    $env:TVDENOISE_MANIFEST = Join-Path (Copy-ModuleFiles $parent) 'TvDenoise.psd1'
    [IO.File]::WriteAllText($env:TVDENOISE_MANIFEST, [IO.File]::ReadAllText($env:TVDENOISE_MANIFEST).Replace('net8.0', 'netstandard2.0'))
}

$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Path (Join-Path (Get-ProjectRoot) "tests/Module/$Filter.Tests.ps1") -PassThru
$failed = $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount
if ($CountFile) { Set-Content -LiteralPath $CountFile -Value $result.PassedCount, $failed }
exit [int]($failed -gt 0)
