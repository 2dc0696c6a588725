# Repeats three tables of the papers on our samples, for docs/methods.md.
. "$PSScriptRoot/Helpers.ps1"

$camera = Get-Sample camera
$noisy = $camera | Add-ImageNoise -Sigma 20 -Seed 1
$null = Get-Window $noisy 64 64 | Invoke-TvDenoise -Beta 10 -Method LevelByLevel

Write-Table 'Chambolle 2005, table 1' 'Method', 'ms', 'Time over depth 8', 'Iterations', 'RMSE / 255', 'Largest error' {
    # His lambda is 0.08 pi / 4 of white, and his bounds are shares of white. 16 bits keep rounding out of the errors.
    $picture = Get-Window $noisy 256 256 128 64 | Invoke-TvDenoise -Beta 0 -Depth 16
    $energy = @{ Beta = 2 * 0.08 * 255 }
    $truth = $picture | Invoke-TvDenoise @energy
    $methods = @(8, 12, 16 | ForEach-Object { @{ Method = 'DivideAndConquer'; Depth = $_ } })
    $methods += foreach ($method in 'FixedPoint', 'ProjectedGradient') { 0.01, 0.005 | ForEach-Object { @{ Method = $method; Tolerance = 255 * $_ } } }
    foreach ($method in $methods) {
        $time = Measure-Best 3 { $picture | Invoke-TvDenoise @energy @method -ThrottleLimit 1 }
        $unit ??= $time
        $result = $picture | Invoke-TvDenoise @energy @method
        $miss = $result | Compare-TvImage -Reference $truth
        $name = $method.Depth ? "depth $($method.Depth)" : "bound $($method.Tolerance / 255)"
        '{0}, {1} | {2:f1} | {3:f3} | {4} | {5:f5} | {6:f2}' -f $method.Method, $name, $time, ($time / $unit), ($method.Depth ? '' : $result.Report.Iterations), ($miss.Rmse / 255), $miss.MaxDifference
    }
}

Write-Table 'Darbon and Sigelle 2005, table 1: LevelByLevel over DivideAndConquer, under L1' 'Picture', 'Beta 1', 'Beta 2', 'Beta 3' {
    foreach ($picture in (Get-Window $camera 256 256 128 64), $camera, (Get-Sample coins)) {
        $cells = foreach ($beta in 1, 2, 3) {
            $divided, $levels = 'DivideAndConquer', 'LevelByLevel' | ForEach-Object {
                $method = $_
                Measure-Best 1 { $picture | Invoke-TvDenoise -Fidelity L1 -Beta $beta -Neighborhood 8 -Weights DarbonSigelle -Method $method }
            }
            '{0:f0} ({1:f1} s / {2:f2} s)' -f ($levels / $divided), ($levels / 1000), ($divided / 1000)
        }
        "$($picture.Name), $($picture.Width) x $($picture.Height) | $($cells -join ' | ')"
    }
}

Write-Table 'Rustad 2014, table 3: time over DivideAndConquer' 'Method', '64', '128', '256', '512' {
    $units = @{}
    foreach ($method in ('DivideAndConquer', 'BoykovKolmogorov'), ('Parametric', 'PushRelabelFifo'), ('Parametric', 'PushRelabelHighest'), ('LevelByLevel', 'Dinitz')) {
        $cells = foreach ($side in 64, 128, 256, 512) {
            $picture = Get-Window $noisy $side $side (256 - $side / 2) (256 - $side / 2)
            $time = Measure-Best ($side -le 128 ? 3 : 1) { $picture | Invoke-TvDenoise -Beta 10 -Weights Unit -Method $method[0] -MaxFlow $method[1] }
            $units[$side] ??= $time
            '{0:f1} ({1:f3} s)' -f ($time / $units[$side]), ($time / 1000)
        }
        "$($method -join ', ') | $($cells -join ' | ')"
    }
}
