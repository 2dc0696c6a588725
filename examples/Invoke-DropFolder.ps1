<#
.SYNOPSIS
Denoises what has arrived in a drop folder. Made for a scheduled task.

.DESCRIPTION
Appends a line to a CSV log for each picture and each failure, and exits with 1 if any file failed.
Pictures that have an output already are passed over, so a failed one is tried again on the next run.

.EXAMPLE
pwsh -NoProfile -File Invoke-DropFolder.ps1 -Path /srv/drop -Destination /srv/clean -Log /srv/denoise.csv
#>
param(
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Destination,
    [Parameter(Mandatory)] [string] $Log,

    # A file younger than this may still be arriving.
    [int] $SettleSeconds = 60
)

$ErrorActionPreference = 'Stop'
$settled = (Get-Date).AddSeconds(-$SettleSeconds)
$failures = 0

Get-ChildItem -LiteralPath $Path -File -Recurse |
    Where-Object LastWriteTime -LE $settled |
    Invoke-TvDenoise -Destination $Destination -RelativeTo $Path -SkipExisting -ErrorAction Continue 2>&1 3>&1 |
    ForEach-Object {
        $line = [ordered]@{ Time = Get-Date -Format o; Status = 'Done'; Source = $_.SourcePath; Output = $_.OutputPath; Beta = $_.Beta; Message = '' }
        if ($_ -is [Management.Automation.ErrorRecord]) {
            $failures++
            $line.Status, $line.Source, $line.Message = $_.FullyQualifiedErrorId.Split(',')[0], $_.TargetObject, "$_"
        }
        elseif ($_ -is [Management.Automation.WarningRecord]) {
            $line.Status, $line.Message = 'Warning', "$_"
        }
        [pscustomobject]$line | Export-Csv -LiteralPath $Log -Append -NoTypeInformation -Encoding UTF8
    }

exit [int]($failures -gt 0)
