# Counts tests over several runs. Dot-source it, add the runs, and end with: Write-Totals; exit (Get-TotalExitCode)

$totals = @{ Passed = 0; Failed = 0 }

function Add-Run([int] $Passed, [int] $Failed, [int] $ExitCode) {
    # A run that crashed or found no test is a failure of its own.
    $isBroken = $ExitCode -ne 0 -or $Passed -eq 0
    $totals.Passed += $Passed
    $totals.Failed += [Math]::Max($Failed, [int]$isBroken)
}

# The script block starts Invoke-Pester.ps1 in another shell, and is given the path for its -CountFile.
function Add-PesterRun([scriptblock] $Start) {
    $countFile = (New-TemporaryFile).FullName
    try {
        & $Start $countFile
        $passed, $failed = Get-Content -LiteralPath $countFile
        Add-Run $passed $failed $LASTEXITCODE
    }
    finally {
        Remove-Item -LiteralPath $countFile
    }
}

function Write-Totals { "$($totals.Passed) passed, $($totals.Failed) failed" }

function Get-TotalExitCode { [int]($totals.Failed -gt 0) }
