# Measures the gains of docs/choosing.md, docs/restoration.md and docs/methods.md, and redraws docs/pictures.
. "$PSScriptRoot/Helpers.ps1"

$names = 'camera', 'coins', 'text', 'astronaut', 'coffee', 'chelsea'

function Get-Psnr($Result, $Truth) { ($Result | Compare-TvImage -Reference $Truth).Psnr }

# The result at the best Beta, found by climbing in steps of 15% from a first guess.
function Get-Best($Noisy, $Truth, [double] $Beta, [hashtable] $Options = @{}) {
    $best = $Noisy | Invoke-TvDenoise -Beta $Beta @Options
    $score = Get-Psnr $best $Truth
    foreach ($factor in 1.15, (1 / 1.15)) {
        for ($misses = 0; $misses -lt 2) {
            $next = $Noisy | Invoke-TvDenoise -Beta ($best.Report.Beta * [Math]::Pow($factor, $misses + 1)) @Options
            $psnr = Get-Psnr $next $Truth
            if ($psnr -gt $score + 0.001) { $best, $score, $misses = $next, $psnr, 0 } else { $misses++ }
        }
    }
    $best
}

# A row of the mean PSNR of each result that a script makes from a sample, and on how many samples the last beats the one before.
function Get-Row([string] $Name, [scriptblock] $Results) {
    $scores = $names | ForEach-Object { $truth = Get-Sample $_; , @(& $Results $truth | ForEach-Object { Get-Psnr $_ $truth }) }
    $means = 0..($scores[0].Count - 1) | ForEach-Object { $column = $_; '{0:f2}' -f ($scores | ForEach-Object { $_[$column] } | Measure-Object -Average).Average }
    "$Name | $($means -join ' | ') | $($scores.Where({ $_[-1] -gt $_[-2] }).Count) of $($names.Count)"
}

function Save-Strip([string] $Name, $Pictures, [int] $Width, [int] $Height, [int] $Left, [int] $Top, [int] $Page = 0) {
    $windows = @($Pictures | ForEach-Object { Get-Window $_ $Width $Height $Left $Top $Page })
    $channels, $total = $windows[0].Channels, (($Width + 4) * $windows.Count - 4)
    $samples = [int[]]::new($total * $Height * $channels)
    [Array]::Fill[int]($samples, 255)
    foreach ($index in 0..($windows.Count - 1)) {
        foreach ($channel in 0..($channels - 1)) {
            $source = [int[]]$windows[$index].GetSamples($channel).ForEach({ $_ * 255 / ([Math]::Pow(2, $windows[$index].BitDepth) - 1) })
            0..($Height - 1) | ForEach-Object { [Array]::Copy($source, $_ * $Width, $samples, ($channel * $Height + $_) * $total + $index * ($Width + 4), $Width) }
        }
    }
    [TvDenoise.Imaging.TvImage]::FromSamples("$Name.png", $total, $Height, 8, $samples) | Export-TvImage -Destination (Join-Path (Get-ProjectRoot) 'docs/pictures') -Force
}

function Get-Mask($Picture, [scriptblock] $IsWhite) {
    [TvDenoise.Imaging.TvImage]::FromSamples('mask', $Picture.Width, $Picture.Height, 1, [int[]](& $IsWhite))
}

# Before, total variation, and restored.
function Get-Stages($Noisy) { $Noisy, ($Noisy | Invoke-TvDenoise), ($Noisy | Invoke-TvDenoise -RestoreTexture) }

$null = Invoke-TvSegmentation "$(Get-ProjectRoot)/samples/letter.jpg" -Document -Destination "$(Get-ProjectRoot)/docs/pictures" -Force

$camera, $coins, $astronaut = 'camera', 'coins', 'astronaut' | ForEach-Object { Get-Sample $_ }
$noisy = Get-Sample chelsea-noisy
Save-Strip before-after (Get-Stages $noisy) 280 230 100 40
$noisy = $astronaut | Add-ImageNoise -Sigma 15 -Seed 1
Save-Strip face (Get-Stages $noisy) 240 220 110 20
$noisy = Get-Sample page | Add-ImageNoise -Sigma 12 -Seed 1
Save-Strip page ((Get-Sample page | Invoke-TvDenoise), $noisy, ($noisy | Invoke-TvDenoise)) 280 270 220 70
$noisy = Get-Sample camera-noisy
$results = 0.4, 1, 4 | ForEach-Object { $noisy | Invoke-TvDenoise -Strength $_ }
Save-Strip strength $results 240 220 140 60
Save-Strip method-noise ($results | Measure-MethodNoise -Scale 3).Image 240 220 140 60
Save-Strip texture (Get-Stages ($camera | Add-ImageNoise -Sigma 12 -Seed 1)) 240 220 270 130
Save-Strip level-lines ($camera, ($noisy | Invoke-TvDenoise -Beta 60 -Method GradientDescent), ($noisy | Invoke-TvDenoise -Beta 60) | Get-TvLevelLine -Step 8) 240 220 140 60
$noisy = Get-Sample coins-noisy
Save-Strip fidelity $noisy, (Get-Best $noisy $coins 80), ($noisy | Invoke-TvDenoise) 240 160 120 90
$noisy = $astronaut | Add-ImageNoise -Peak 100 -Seed 1
Save-Strip poisson $noisy, (Get-Best $noisy $astronaut 30 @{ ColorMode = 'Separate' }), (Get-Best $noisy $astronaut 0.1 @{ Fidelity = 'Poisson' }) 240 220 110 40
$noisy = $camera | Add-ImageNoise -Sigma 10 -Seed 1 | Add-ImageNoise -Amount 0.02 -Seed 2
Save-Strip huber $noisy, (Get-Best $noisy $camera 80), ($noisy | Invoke-TvDenoise -Fidelity Huber) 240 220 140 60
$scratches = Get-Mask $camera { foreach ($at in 0..262143) { $x, $y = ($at % 512), ($at -shr 9); ($x + 3 * $y) % 170 -lt 9 -or ($y - 2 * $x + 1024) % 230 -lt 5 -or ($x % 37 -lt 4 -and $y % 41 -lt 4) } }
$clean, $holes = $camera.GetSamples(), $scratches.GetSamples()
$scratched = [TvDenoise.Imaging.TvImage]::FromSamples('scratched', 512, 512, 8, [int[]]$(foreach ($at in 0..262143) { $holes[$at] ? 255 : $clean[$at] }))
Save-Strip mask $scratched, ($scratched | Invoke-TvDenoise -Mask $scratches), ($scratched | Invoke-TvDenoise -Mask $scratches -Neighborhood 16) 240 220 140 60

Write-Table 'A made volume with noise of sigma 25, dB' 'Noisy', 'Page by page', '-Volume' {
    $truth = New-Volume 160 40
    $noisy = $truth | Add-ImageNoise -Sigma 25 -Seed 1
    $results = $noisy, (Get-Best $noisy $truth 50), (Get-Best $noisy $truth 35 @{ Volume = $true })
    Save-Strip volume $results 160 160 0 0 20
    $results.ForEach({ '{0:f2}' -f (Get-Psnr $_ $truth) }) -join ' | '
}

Write-Table 'Mean dB over the samples, each at its best Beta' 'Noise, and the comparison', 'Noisy', 'Without', 'With', 'Wins' {
    foreach ($peak in 30, 100, 1000) {
        Get-Row "$peak photons at white: Poisson against L2" {
            ($noisy = $args[0] | Add-ImageNoise -Peak $peak -Seed 1)
            Get-Best $noisy $args[0] (250 / [Math]::Sqrt($peak)) @{ ColorMode = 'Separate' }
            Get-Best $noisy $args[0] (1 / [Math]::Sqrt($peak)) @{ Fidelity = 'Poisson' }
        }
    }
    Get-Row 'Sigma 10 and 2% outliers: Huber against L2' {
        ($noisy = $args[0] | Add-ImageNoise -Sigma 10 -Seed 1 | Add-ImageNoise -Amount 0.02 -Seed 2)
        Get-Best $noisy $args[0] 80
        Get-Best $noisy $args[0] 10 @{ Fidelity = 'Huber' }
    }
    Get-Row '10% salt and pepper: a mask against blind L1' {
        $truth = $args[0]
        ($noisy = $truth | Add-ImageNoise -Amount 0.1 -Seed 1)
        $clean, $samples = $truth.GetSamples(), $noisy.GetSamples()
        Get-Best $noisy $truth 0.55 @{ Fidelity = 'L1' }
        Get-Best $noisy $truth 0.2 @{ Mask = Get-Mask $truth { foreach ($at in 0..($samples.Count - 1)) { $samples[$at] -ne $clean[$at] } } }
    }
    foreach ($neighbors in 4, 8, 16) {
        Get-Row "Sigma 20, $neighbors neighbours: -EdgeAdaptive against plain" {
            ($noisy = $args[0] | Add-ImageNoise -Sigma 20 -Seed 1)
            Get-Best $noisy $args[0] 26 @{ Neighborhood = $neighbors }
            Get-Best $noisy $args[0] 30 @{ Neighborhood = $neighbors; EdgeAdaptive = $true }
        }
    }
}

Write-Table 'The automatic strength, mean dB over the samples' 'Noise', 'Noisy', 'Best Beta', 'Automatic', '-RestoreTexture' {
    foreach ($noise in @{ Sigma = 10 }, @{ Sigma = 25 }, @{ Sigma = 50 }, @{ Amount = 0.1 }) {
        (Get-Row ($noise.Sigma ? "Gaussian, sigma $($noise.Sigma)" : '10% salt and pepper') {
            ($noisy = $args[0] | Add-ImageNoise @noise -Seed 1)
            $automatic = $noisy | Invoke-TvDenoise
            Get-Best $noisy $args[0] $automatic.Report.Beta @{ Fidelity = $automatic.Report.Fidelity }
            $automatic
            $noisy | Invoke-TvDenoise -RestoreTexture
        }) -replace ' \| \d of \d$'
    }
}
