<#
.SYNOPSIS
Runs every test on what has been built, and ends with one line of totals.
#>
$PSNativeCommandUseErrorActionPreference = $false
. "$PSScriptRoot/Common.ps1"
$results = New-ScratchFolder
$passed = $failed = 0

function Add-Run([int] $Passed, [int] $Failed, [int] $ExitCode) {
    $script:passed += $Passed
    # A run that crashed or found no test is a failure of its own.
    $script:failed += [Math]::Max($Failed, [int]($ExitCode -ne 0 -or $Passed -eq 0))
}

function Invoke-Xunit([string] $Library, [string[]] $Arguments) {
    $log = Join-Path $results "$([guid]::NewGuid()).trx"
    dotnet test "$(Get-ProjectRoot)/tests/TvDenoise.$Library.Tests" --configuration Release --no-build --nologo --logger "trx;LogFileName=$log" @Arguments
    $counters = if (Test-Path -LiteralPath $log) { ([xml](Get-Content -LiteralPath $log -Raw)).TestRun.ResultSummary.Counters }
    Add-Run $counters.passed $counters.failed $LASTEXITCODE
}

try {
    'Solver', 'Imaging', 'Codecs' | ForEach-Object { Invoke-Xunit $_ }
    Invoke-Xunit Solver '--environment', 'DOTNET_EnableHWIntrinsic=0', '--filter', 'ExactSolverTests|GeneralEnergyTests'
    foreach ($build in @(), @('-Portable')) {
        $counts = Join-Path $results "$([guid]::NewGuid()).txt"
        Invoke-NewShell -File "$PSScriptRoot/Invoke-Pester.ps1" -CountFile $counts @build
        $numbers = (Test-Path -LiteralPath $counts) ? (Get-Content -LiteralPath $counts) : (0, 0)
        Add-Run $numbers[0] $numbers[1] $LASTEXITCODE
    }
}
finally {
    Remove-Item -LiteralPath $results -Recurse -Force
}

"$passed passed, $failed failed"
exit [int]($failed -gt 0)
