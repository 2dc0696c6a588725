<#
.SYNOPSIS
Splits a folder of pictures over remote sessions, and gathers their reports.

.DESCRIPTION
Every machine must have TvDenoise installed and see both folders under the same paths.
When a machine is lost, the others finish their shares and the script ends with an error. Run it again with the
sessions that are left: pictures that have an output are passed over, and a half-written one never has its name.

.EXAMPLE
./Invoke-OnSessions.ps1 -Session (New-PSSession -HostName one, two) -Path /mnt/scans -Destination /mnt/clean
#>
param(
    [Parameter(Mandatory)] [Management.Automation.Runspaces.PSSession[]] $Session,
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Destination
)

$root = Convert-Path -LiteralPath $Path -ErrorAction Stop
$output = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination)
$files = @(Get-ChildItem -LiteralPath $root -File -Recurse | ForEach-Object FullName)
if ($PSVersionTable.Platform -eq 'Unix') {
    Get-ChildItem -LiteralPath $root -Hidden -Recurse -ErrorAction Ignore |
        Where-Object { -not $_.Exists -and $_.Name -match '^(?!\.).*\uFFFD' } |
        ForEach-Object { Write-Error "'$($_.FullName)' is left out, since its name is not UTF-8. Rename it." }
}
$open = @($Session | Where-Object State -EQ Opened)
if (-not $open) { throw 'None of the sessions is open.' }

$jobs = for ($index = 0; $index -lt $open.Count; $index++) {
    $share = @(for ($next = $index; $next -lt $files.Count; $next += $open.Count) { $files[$next] })
    Invoke-Command -Session $open[$index] -AsJob -ArgumentList $share, $root, $output -ScriptBlock {
        param([string[]] $Files, [string] $Root, [string] $Output)
        $Files |
            ForEach-Object { Get-Item -LiteralPath $_ } |
            Invoke-TvDenoise -Destination $Output -RelativeTo $Root -SkipExisting
    }
}

$jobs | Receive-Job -Wait -ErrorAction Continue
$lost = @($jobs | Where-Object State -NE Completed | ForEach-Object Location)
$jobs | Remove-Job -Force
if ($lost) { Write-Error "These machines did not finish their share: $($lost -join ', '). Run the script again." }
