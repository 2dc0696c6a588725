# What the benchmarks share. They use the module as a user would.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
. "$PSScriptRoot/../../build/Common.ps1"
$Manifest = Join-Path (Get-ProjectRoot) 'TvDenoise.psd1'
Import-Module $Manifest

function Get-Sample([string] $Name) { Import-TvImage -LiteralPath (Join-Path (Get-ProjectRoot) "samples/$Name.png") }

# A window on a picture that repeats without end, so it both crops and tiles.
function Get-Window($Image, [int] $Width, [int] $Height, [int] $Left = 0, [int] $Top = 0, [int] $Page = 0) {
    $samples = [int[]]::new($Width * $Height * $Image.Channels)
    for ($channel = 0; $channel -lt $Image.Channels; $channel++) {
        $source = [int[]]$Image.GetSamples($channel, $Page)
        for ($y = 0; $y -lt $Height; $y++) {
            for ($x = 0; $x -lt $Width; $x += $count) {
                $from = ($Left + $x) % $Image.Width
                $count = [Math]::Min($Width - $x, $Image.Width - $from)
                [Array]::Copy($source, ($Top + $y) % $Image.Height * $Image.Width + $from, $samples, ($channel * $Height + $y) * $Width + $x, $count)
            }
        }
    }
    [TvDenoise.Imaging.TvImage]::FromSamples($Image.Name, $Width, $Height, $Image.BitDepth, $samples)
}

# A grey picture of 8 bits whose rows repeat. Level is given the column and the row.
function New-Pattern([int] $Side, [int] $Period, [scriptblock] $Level) {
    $samples = foreach ($y in 0..($Period - 1)) { foreach ($x in 0..($Side - 1)) { & $Level $x $y } }
    Get-Window ([TvDenoise.Imaging.TvImage]::FromSamples('pattern', $Side, $Period, 8, [int[]]$samples)) $Side $Side
}

# Round cells on a dark ground, under 50 photons at white. It has the 65,536 levels that floats are solved on.
function New-Cells([int] $Side) {
    $random = [Random]::new(1)
    $samples = [int[]]::new($Side * $Side)
    [Array]::Fill[int]($samples, 1500)
    foreach ($cell in 1..($Side * $Side / 20000)) {
        $x, $y, $radius = $random.Next(30, $Side - 30), $random.Next(30, $Side - 30), $random.Next(12, 30)
        foreach ($down in (-$radius)..$radius) {
            $reach = [int][Math]::Sqrt($radius * $radius - $down * $down)
            [Array]::Fill[int]($samples, 28000, ($y + $down) * $Side + $x - $reach, 2 * $reach + 1)
        }
    }
    [TvDenoise.Imaging.TvImage]::FromSamples('cells', $Side, $Side, 16, $samples) | Add-ImageNoise -Type Poisson -Peak 50 -Seed 1
}

# Twice as wide and as high, by linear interpolation.
function Get-Enlarged($Image) {
    $width, $height = $Image.Width, $Image.Height
    $samples = [int[]]::new(4 * $width * $height * $Image.Channels)
    $at = 0
    for ($channel = 0; $channel -lt $Image.Channels; $channel++) {
        $source = [int[]]$Image.GetSamples($channel, 0)
        for ($y = 0; $y -lt 2 * $height; $y++) {
            $upper = ($y -shr 1) * $width
            $lower = [Math]::Min($height - 1, ($y + 1) -shr 1) * $width
            $left = $source[$upper] + $source[$lower]
            for ($x = 1; $x -le $width; $x++) {
                $right = $x -lt $width ? $source[$upper + $x] + $source[$lower + $x] : $left
                $samples[$at++] = ($left + 1) -shr 1
                $samples[$at++] = ($left + $right + 2) -shr 2
                $left = $right
            }
        }
    }
    [TvDenoise.Imaging.TvImage]::FromSamples($Image.Name, 2 * $width, 2 * $height, $Image.BitDepth, $samples)
}

# As from a camera at a high ISO: soft detail, colour blotches of several sizes, and noise that grows with the light.
function New-CameraPhoto($Scene) {
    $blotched = $Scene | Add-ImageNoise -Sigma 2 -Seed 1
    $exposed = Get-Enlarged $blotched | Add-ImageNoise -Type Poisson -Peak 1500 -Seed 2
    Get-Enlarged $exposed | Add-ImageNoise -Sigma 2 -Seed 3
}

# Balls of several sizes and brightnesses, as the pages of a PGM file of 16 bits.
function New-Volume([int] $Side, [int] $Depth) {
    $random = [Random]::new(1)
    $balls = 1..($Side * $Side * $Depth / 12000) | ForEach-Object {
        @{ X = $random.Next($Side); Y = $random.Next($Side); Z = $random.Next($Depth); Radius = $random.Next(4, 14); Level = [byte]$random.Next(110, 210) }
    }
    $path = Join-Path $Scratch 'volume.pgm'
    $file = [IO.File]::Create($path)
    foreach ($z in 0..($Depth - 1)) {
        $page = [byte[]]::new(2 * $Side * $Side)
        [Array]::Fill[byte]($page, 60)
        foreach ($ball in $balls) {
            foreach ($y in [Math]::Max(0, $ball.Y - $ball.Radius)..[Math]::Min($Side - 1, $ball.Y + $ball.Radius)) {
                $square = $ball.Radius * $ball.Radius - [Math]::Pow($y - $ball.Y, 2) - [Math]::Pow($z - $ball.Z, 2)
                if ($square -lt 0) { continue }
                $left, $right = [Math]::Max(0, $ball.X - [int][Math]::Sqrt($square)), [Math]::Min($Side - 1, $ball.X + [int][Math]::Sqrt($square))
                [Array]::Fill[byte]($page, $ball.Level, 2 * ($y * $Side + $left), 2 * ($right - $left + 1))
            }
        }
        $file.Write([Text.Encoding]::ASCII.GetBytes("P5 $Side $Side 65535 "))
        $file.Write($page)
    }
    $file.Dispose()
    Import-TvImage -LiteralPath $path
}

# Milliseconds: the best of several runs.
function Measure-Best([int] $Runs, [scriptblock] $Script) {
    (1..$Runs | ForEach-Object { (Measure-Command $Script).TotalMilliseconds } | Measure-Object -Minimum).Minimum
}

# Rows emits each row of a Markdown table, with its cells joined by bars.
function Write-Table([string] $Title, [string[]] $Columns, [scriptblock] $Rows) {
    "`n## $Title`n"
    "| $($Columns -join ' | ') |"
    "|$(' --- |' * $Columns.Count)"
    & $Rows | ForEach-Object { "| $_ |" }
}

$Scratch = Join-Path (Get-ProjectRoot) 'artifacts/benchmark'
if (Test-Path -LiteralPath $Scratch) { Remove-Item -LiteralPath $Scratch -Recurse }
$null = [IO.Directory]::CreateDirectory($Scratch)
