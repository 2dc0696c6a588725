# Dot-sourced by every test file. The suite runs on Windows PowerShell 5.1 too, so it keeps to that syntax.
. "$PSScriptRoot/../../build/Common.ps1"
Import-Module $env:TVDENOISE_MANIFEST
$ProgressPreference = 'SilentlyContinue'
$Samples = Join-Path (Get-ProjectRoot) 'samples'
$Files = Join-Path (Get-ProjectRoot) 'tests/files'

function New-Picture {
    param([string] $Name = 'made.png', [int] $Width = 40, [int] $Height = 30, [int] $Seed = 1, [int] $Level = 120)
    [int[]] $flat = @($Level) * ($Width * $Height)
    [TvDenoise.Imaging.TvImage]::FromSamples($Name, $Width, $Height, 8, $flat) | Add-ImageNoise -Sigma 20 -Seed $Seed
}

# Saves a different picture under each path, relative to the current location.
function New-PictureFile([string[]] $Path) {
    $seed = 0
    $Path | ForEach-Object { New-Picture -Seed (++$seed) | Export-TvImage -Destination $_ }
}

function Enter-NewFolder {
    Push-Location -LiteralPath (New-Item -ItemType Directory -Path (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
}

function Get-Pixels([Parameter(ValueFromPipeline)] $Picture) {
    process {
        $image = $Picture
        if ($Picture -is [string]) { $image = Import-TvImage -LiteralPath $Picture -WarningAction SilentlyContinue }
        $planes = foreach ($page in 1..$image.PageCount) {
            foreach ($channel in 1..$image.Channels) { $image.GetSamples($channel - 1, $page - 1) -join ',' }
        }
        $planes -join ';'
    }
}

function Get-Tree([string] $Folder = '.') {
    $root = (Convert-Path -LiteralPath $Folder).Length + 1
    Get-ChildItem -LiteralPath $Folder -File -Recurse -Force |
        ForEach-Object { $_.FullName.Substring($root).Replace('\', '/') } |
        Sort-Object
}

# The ids of the errors that a script writes, without the cmdlet's name.
function Get-ErrorId([scriptblock] $Script) {
    $ErrorActionPreference = 'Continue'
    & $Script 2>&1 |
        Where-Object { $_ -is [Management.Automation.ErrorRecord] } |
        ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] }
}

# A script file that runs with the module imported, in the current location.
function New-ChildScript([string] $Text, [string] $First) {
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).ps1"
    $preferences = "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'"
    Set-Content -LiteralPath $path -Value $preferences, $First, 'Import-Module $env:TVDENOISE_MANIFEST', $Text
    $path
}

# Gives a folder on Linux a picture and a subfolder with Latin-1 names, which only another shell can make and remove.
function Use-LatinNames([string] $Folder, [scriptblock] $Script) {
    sh -c 'cd "$0" && name=$(printf "M\374ller") && mkdir "$name" && cp a.png "$name/" && cp a.png "$name.png"' $Folder
    try { & $Script } finally { sh -c 'rm -r "$0"/M*ller*' $Folder }
}

function Wait-Until([scriptblock] $Condition) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not (& $Condition)) {
        if ($clock.Elapsed.TotalSeconds -gt 60) { throw "Still not true: $Condition" }
        Start-Sleep -Milliseconds 10
    }
}
