<#
.SYNOPSIS
Runs every test on what has been built, and ends with one line of totals.
#>
$PSNativeCommandUseErrorActionPreference = $false
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Totals.ps1"

function Invoke-Xunit([string] $Project, [string[]] $Arguments) {
    $results = New-ScratchFolder
    $log = Join-Path $results 'results.trx'
    try {
        dotnet test $Project --configuration Release --no-build --nologo --logger "trx;LogFileName=$log" @Arguments
        $counters = if (Test-Path -LiteralPath $log) {
            ([xml](Get-Content -LiteralPath $log -Raw)).TestRun.ResultSummary.Counters
        }
        Add-Run $counters.passed $counters.failed $LASTEXITCODE
    }
    finally {
        Remove-Item -LiteralPath $results -Recurse -Force
    }
}

$tests = Join-Path (Get-ProjectRoot) 'tests'
foreach ($project in Get-ChildItem -LiteralPath $tests -Directory -Filter 'TvDenoise.*.Tests') {
    Invoke-Xunit $project.FullName
}

$withoutVectors = '--environment', 'DOTNET_EnableHWIntrinsic=0', '--filter', 'ExactSolverTests|GeneralEnergyTests'
Invoke-Xunit "$tests/TvDenoise.Solver.Tests" $withoutVectors

$pester = "$PSScriptRoot/Invoke-Pester.ps1"
Add-PesterRun { param($countFile) Invoke-NewShell -File $pester -CountFile $countFile }
Add-PesterRun { param($countFile) Invoke-NewShell -File $pester -CountFile $countFile -Portable }

Write-Totals
exit (Get-TotalExitCode)
