<#
.SYNOPSIS
Denoises what has arrived in a drop folder. Made for a scheduled task.

.DESCRIPTION
Appends a line to a CSV log for each picture, warning and failure, and exits with 1 if any file failed.
A picture is done when it has no output or is newer than its output, which is then replaced. So a failed one
is tried again on the next run. While the log cannot be written, its lines wait in a folder beside it.
The script keeps to what Constrained Language Mode allows.

.EXAMPLE
pwsh -NoProfile -File Invoke-DropFolder.ps1 -Path /srv/drop -Destination /srv/clean -Log /srv/denoise.csv
#>
param(
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Destination,
    [Parameter(Mandatory)] [string] $Log,

    # A file younger than this may still be arriving.
    [int] $SettleSeconds = 60,

    # Also denoises the pictures inside PDFs.
    [switch] $IncludePdf,

    # The separator of a new log. Excel wants ';' where the decimal mark is a comma.
    [ValidateSet(',', ';', "`t")] [string] $Delimiter = ','
)

$ErrorActionPreference = 'Stop'
$columns = 'Time', 'Status', 'Source', 'Output', 'Beta', 'Message'

# Excel takes a file for UTF-8 only if it starts with a byte-order mark.
$utf8 = if ($PSVersionTable.PSVersion.Major -ge 6) { 'utf8BOM' } else { 'UTF8' }

function ConvertTo-Line($Result) {
    $line = 1 | Select-Object $columns
    $line.Time = Get-Date -Format o
    if ($Result -is [Management.Automation.ErrorRecord]) {
        $line.Status = $Result.FullyQualifiedErrorId.Split(',')[0]
        $line.Source = "$($Result.TargetObject)"
        $line.Message = "$Result"
    }
    elseif ($Result -is [Management.Automation.WarningRecord]) {
        $line.Status = 'Warning'
        $line.Message = "$Result"
    }
    else {
        $line.Status = 'Done'
        $line.Source = $Result.SourcePath
        $line.Output = $Result.OutputPath
        $line.Beta = $Result.Beta
    }
    $line
}

# A spreadsheet that expects another separator starts cells inside our text. An apostrophe keeps each one text.
function Protect-Line($Line, [string] $Separator) {
    $otherSeparators = ",;`t".Replace($Separator, '')
    $formulaStart = "(^|[$otherSeparators])(?=[\s`"]*[=+@-])"
    foreach ($column in 'Source', 'Output', 'Message') {
        $Line.$column = $Line.$column -replace '[\r\n]+', ' ' -replace $formulaStart, "`$1'"
    }
    $Line
}

# Someone may have saved the log from a spreadsheet, so its form is read and not assumed.
function Get-Separator([string] $Text) {
    if ($Text.Contains("$([char]0xFFFD)")) { throw 'It is not in Unicode. Save it as CSV UTF-8, or rename it.' }
    $header = ($Text -split '[\r\n]', 2)[0]
    foreach ($separator in ',', ';', "`t") {
        $names = $header.Split($separator) -replace '"'
        if (-not ($columns | Where-Object { $_ -notin $names })) { return $separator }
    }
    throw "Its first line does not name the columns $($columns -join ', '). Mend it, or rename it."
}

function Add-ToLog($Lines) {
    $text = if (Test-Path -LiteralPath $Log) { Get-Content -LiteralPath $Log -Raw -Encoding $utf8 }
    $isBegun = "$text" -match '\S'
    $separator = if ($isBegun) { Get-Separator $text } else { $Delimiter }
    if ($isBegun -and $text -notmatch '[\r\n]\z') { Add-Content -LiteralPath $Log -Value '' }
    $Lines |
        ForEach-Object { Protect-Line $_ $separator } |
        Export-Csv -LiteralPath $Log -Delimiter $separator -Encoding $utf8 -NoTypeInformation -Append:$isBegun -Force
}

# Only one run at a time can create the lock. One that a killed run left is broken after ten minutes.
function Move-WaitingLines {
    $lock = Get-Item -LiteralPath "$waiting/lock" -ErrorAction Ignore
    if ($lock -and $lock.LastWriteTimeUtc -lt (Get-Date).ToUniversalTime().AddMinutes(-10)) { $lock | Remove-Item }
    $lock = New-Item -Path "$waiting/lock" -ErrorAction Ignore
    if (-not $lock) { throw 'Another run is writing it.' }
    try {
        $files = Get-ChildItem -LiteralPath $waiting -Filter *.csv | Sort-Object Name
        if (-not $files) { return }
        Add-ToLog ($files | ForEach-Object { Import-Csv -LiteralPath $_.FullName })
        $files | Remove-Item
    }
    finally {
        $lock | Remove-Item
    }
}

# Returns why the log could not be written, or nothing.
function Update-Log([int] $Tries = 1) {
    foreach ($try in 1..$Tries) {
        try { Move-WaitingLines; return } catch { $cause = "$_" }
        if ($try -lt $Tries) { Start-Sleep -Milliseconds 300 }
    }
    $cause
}

function Save-Line($Line, [int] $Number) {
    $name = '{0:yyyyMMddHHmmssfff}-{1}-{2:d9}' -f (Get-Date).ToUniversalTime(), $PID, $Number
    $Line | Export-Csv -LiteralPath "$waiting/$name.part" -Encoding $utf8 -NoTypeInformation
    Rename-Item -LiteralPath "$waiting/$name.part" -NewName "$name.csv"
}

# A date in the future says nothing of a file's age, so that counts from the run that first saw it as it is now.
function Select-Settled {
    begin {
        $now = (Get-Date).ToUniversalTime()
        $settled = $now.AddSeconds(-$SettleSeconds)
        $usualClockError = 60
        $watchList = "$waiting/future.txt"
        $seenBefore, $seenNow = @{}, @()
        foreach ($entry in Get-Content -LiteralPath $watchList -Encoding $utf8 -ErrorAction Ignore) {
            $ticks, $state = $entry -split ' ', 2
            $seenBefore["$state"] = $ticks -as [long]
        }
    }
    process {
        $since = $_.LastWriteTimeUtc.Ticks
        if ($_.LastWriteTimeUtc -gt (Get-Date).ToUniversalTime().AddSeconds($usualClockError)) {
            $state = "$since $($_.Length) $($_.FullName)"
            $since = $seenBefore[$state]
            if (-not $since) {
                $since = $now.Ticks
                Write-Warning ("'$($_.FullName)': It is dated in the future, so check the clock that wrote it. " +
                    "It waits until it has not changed for $SettleSeconds seconds.")
            }
            $seenNow += "$since $state"
        }
        if ($since -le $settled.Ticks) { $_ }
    }
    end {
        if ($seenNow -or $seenBefore.Count) {
            Set-Content -LiteralPath $watchList -Value $seenNow -Encoding $utf8 -ErrorAction Continue
        }
    }
}

$waiting = try {
    (New-Item -Path "$Log.waiting" -ItemType Directory -Force).FullName
}
catch {
    # The log may be the only thing in its folder that this account may write.
    (New-Item -Path "$Destination/.waiting" -ItemType Directory -Force).FullName
}

$nextUpdate = Get-Date
$count = $failures = 0

& {
    Get-ChildItem -LiteralPath $Path -File -Recurse -ErrorAction Continue |
        Select-Settled |
        Invoke-TvDenoise -Destination $Destination -RelativeTo $Path -Update -KeepDate `
            -IncludePdf:$IncludePdf -ErrorAction Continue

    # A name that is not UTF-8 passes for hidden. The module has the error for it.
    if ($PSVersionTable.Platform -eq 'Unix') {
        Get-ChildItem -LiteralPath $Path -Hidden -Recurse -ErrorAction Ignore |
            Where-Object { -not $_.Exists -and $_.Name -match '^(?!\.).*\uFFFD' } |
            Import-TvImage -ErrorAction Continue
    }
} 2>&1 3>&1 | ForEach-Object {
    $line = ConvertTo-Line $_
    if ($line.Status -notin 'Done', 'Warning') { $failures++ }
    Save-Line $line (++$count)
    if ((Get-Date) -ge $nextUpdate) {
        $null = Update-Log
        $nextUpdate = (Get-Date).AddSeconds(10)
    }
}

$cause = Update-Log -Tries 3
if ($cause) { Write-Warning "'$Log' could not be written, so its lines wait in '$waiting'. $cause" }
exit [int]($failures -gt 0)
