# The figures of docs/performance.md. Run it while the machine does nothing else.
. "$PSScriptRoot/Helpers.ps1"

# The peak memory that a script adds in a new shell, in bytes, and the peak in all.
function Measure-Memory([string] $Setup, [string] $Work) {
    [double[]](Invoke-NewShell -Command "Import-Module '$Manifest'; `$ProgressPreference = 'Ignore'; `$null = Invoke-TvDenoise '$(Get-ProjectRoot)/samples/text.png'; $Setup
        `$before = (Get-Process -Id `$PID).WorkingSet64; `$null = $Work; `$peak = (Get-Process -Id `$PID).PeakWorkingSet64; `$peak - `$before; `$peak")
}

$camera = Get-Sample camera
$pictures = [ordered]@{
    'camera'              = $camera | Add-ImageNoise -Sigma 20 -Seed 1
    'camera, 2048 x 2048' = Get-Window $camera 2048 2048 | Add-ImageNoise -Sigma 20 -Seed 1
    'camera, 16 bits'     = $camera | Invoke-TvDenoise -Beta 0 -Depth 16 | Add-ImageNoise -Sigma 20 -Seed 1
    'clean'               = $camera
    'smooth'              = Get-Window (Get-Window $camera 128 64) 512 512 | Add-ImageNoise -Sigma 20 -Seed 1
    'textured'            = Get-Window (Get-Window $camera 180 180 330 330) 512 512 | Add-ImageNoise -Sigma 20 -Seed 1
    'flat'                = Get-Window (Get-Window $camera 1 1) 512 512 | Add-ImageNoise -Sigma 20 -Seed 1
}
$cases = @(10, 24, 60, 200 | ForEach-Object { , @('camera', 'L2', $_, 4) }) + @(
    ('camera, 2048 x 2048', 'L2', 24, 4), ('camera', 'L2', 30, 8), ('camera, 16 bits', 'L2', 24, 4), ('camera', 'L1', 0.5, 4), ('camera', 'L1', 1, 4)
    ('clean', 'L2', 24, 4), ('smooth', 'L2', 24, 4), ('textured', 'L2', 24, 4), ('flat', 'L2', 24, 4))

Write-Table 'The solver' 'Picture', 'Energy', 'Exact, ms', 'DivideAndConquer, ms', 'Ratio' {
    foreach ($case in $cases) {
        $picture = $pictures[$case[0]]
        $energy = @{ Fidelity = $case[1]; Beta = $case[2]; Neighborhood = $case[3]; Weights = $case[3] -eq 4 ? 'Unit' : 'CauchyCrofton' }
        $ours = Measure-Best 7 { $picture | Invoke-TvDenoise @energy }
        $theirs = Measure-Best ($picture.Width -gt 512 ? 1 : 2) { $picture | Invoke-TvDenoise @energy -Method DivideAndConquer }
        '{0} | {1}, Beta {2}, {3} neighbours | {4:f1} | {5:f0} | {6:f0}' -f ($case + $ours + $theirs + $theirs / $ours)
    }
}

$hard = @(
    ('camera, with noise of sigma 20', (Get-Window $camera 1024 1024 | Add-ImageNoise -Sigma 20 -Seed 1), 30),
    ('The same in 16 bits', (Get-Window $pictures['camera, 16 bits'] 1024 1024), 30),
    ('A smooth ramp', (New-Pattern 1024 1 { param($x) $x -shr 2 }), 30),
    ('A gentle ramp, with noise of sigma 5', (New-Pattern 1024 1 { param($x) 60 + ($x -shr 3) } | Add-ImageNoise -Sigma 5 -Seed 1), 8),
    ('Flat and halfway between two levels, sigma 3', (New-Pattern 1024 2 { param($x, $y) 127 + ($x + $y) % 2 } | Add-ImageNoise -Sigma 3 -Seed 1), 5),
    ('Stripes three pixels high, sigma 5', (New-Pattern 1024 6 { param($x, $y) ($y -lt 3 ? 60 : 180) + ($x -shr 6) } | Add-ImageNoise -Sigma 5 -Seed 1), 8),
    ('Cells on a flat ground, on the levels of floats', (New-Cells 1024), 35),
    ('The first, with a mask of scratches', (Get-Window $camera 1024 1024 | Add-ImageNoise -Sigma 20 -Seed 1), 30,
        @{ Mask = New-Pattern 1024 256 { param($x, $y) ($x % 200 -lt 6 -and $y -lt 80) ? 255 : 0 } }),
    ('A volume of 256 x 256 x 16 and 16 bits, sigma 20', (New-Volume 256 16 | Add-ImageNoise -Sigma 20 -Seed 1), 20, @{ Volume = $true }))

Write-Table 'Hard pictures of 1024 x 1024, in ns a pixel' 'Picture', 'Beta', 'At that Beta', 'At ten times that' {
    foreach ($case in $hard) {
        $name, $picture, $usual, $more = $case
        $more ??= @{}
        $times = foreach ($beta in $usual, (10 * $usual)) { (Measure-Best 5 { $picture | Invoke-TvDenoise -Beta $beta @more }) * 1e6 / (1024 * 1024) }
        '{0} | {1} | {2:f0} | {3:f0}' -f $name, $usual, $times[0], $times[1]
    }
}

$coffee = Get-Sample coffee
Get-Window (New-CameraPhoto $coffee) 4000 3000 | Export-TvImage -Destination "$Scratch/camera.jpg" -Quality 95

Write-Table 'A 12-megapixel JPEG with a camera''s kind of noise, file to file' 'Parameters', 'Seconds' {
    $jobs = [ordered]@{
        'None'                    = @{}
        '-RestoreTexture'         = @{ RestoreTexture = $true }
        '-Beta 8'                 = @{ Beta = 8 }
        '-Beta 12 -ChromaBeta 35' = @{ Beta = 12; ChromaBeta = 35 }
        'The same, on one core'   = @{ Beta = 12; ChromaBeta = 35; ThrottleLimit = 1 }
    }

    # Or the first row would pay for the runtime's compiling.
    1..6 | ForEach-Object { $null = Invoke-TvDenoise "$Scratch/camera.jpg" -Destination "$Scratch/out" -Force -WarningAction Ignore }
    foreach ($name in $jobs.Keys) {
        $parameters = $jobs[$name]
        $time = Measure-Best 5 { Invoke-TvDenoise "$Scratch/camera.jpg" @parameters -Destination "$Scratch/out" -Force -WarningAction Ignore }
        '{0} | {1:f2}' -f $name, ($time / 1000)
    }
}

1..6 | ForEach-Object { Get-Window $coffee 4000 3000 (90 * $_) | Add-ImageNoise -Sigma 15 -Seed $_ | Export-TvImage -Destination "$Scratch/photos/$_.jpg" }
Get-Window $coffee 6000 4000 | Add-ImageNoise -Sigma 15 -Seed 1 | Export-TvImage -Destination "$Scratch/24.jpg"
New-Volume 256 64 | Add-ImageNoise -Sigma 20 -Seed 1 | Export-TvImage -Destination "$Scratch/volume.tif"
$pictures['camera'] | Export-TvImage -Destination "$Scratch/camera.png"

Write-Table 'The whole job' 'Measure', 'Figure' {
    $one, $all = 1, [Environment]::ProcessorCount | ForEach-Object { $threads = $_; (Measure-Best 2 { Invoke-TvDenoise "$Scratch/photos" -Destination "$Scratch/out" -Force -ThrottleLimit $threads }) / 6 }
    $script:secondsPerPhoto = $all / 1000
    '12-megapixel colour JPEGs, file to file | {0:f2} s each' -f $secondsPerPhoto
    'All cores against one, on that batch | {0:f2} times' -f ($one / $all)

    $photo = Import-TvImage "$Scratch/photos/1.jpg"
    $one, $all = (Measure-Best 2 { $photo | Invoke-TvDenoise -ThrottleLimit 1 }), (Measure-Best 2 { $photo | Invoke-TvDenoise })
    'All cores against one, on one such picture | {0:f2} times' -f ($one / $all)
    $result = $photo | Invoke-TvDenoise
    'Encoding it as PNG, against solving it | {0:f2} s against {1:f2} s' -f ((Measure-Best 2 { $result | Export-TvImage -Destination "$Scratch/out/1.png" -Force }) / 1000), ($all / 1000)

    $small, $large = 1414, 4472 | ForEach-Object {
        $picture = Get-Window $camera $_ $_ | Add-ImageNoise -Sigma 20 -Seed 1
        (Measure-Best 3 { $picture | Invoke-TvDenoise -Beta 30 }) * 1e6 / ($_ * $_)
    }
    'Time per grey pixel at 2 and at 20 megapixels | {0:f0} ns and {1:f0} ns' -f $small, $large
    Get-Window $camera 4472 4472 | Add-ImageNoise -Sigma 20 -Seed 1 | Export-TvImage -Destination "$Scratch/20.pgm"
    'Memory to solve those 20 megapixels, the result included | {0:f1} bytes a pixel' -f ((Measure-Memory "`$picture = Import-TvImage '$Scratch/20.pgm'" '$picture | Invoke-TvDenoise -Beta 30')[0] / 4472 / 4472)
    'Peak memory of the shell, for a 24-megapixel colour JPEG | {0:f2} GB' -f ((Measure-Memory '' "Invoke-TvDenoise '$Scratch/24.jpg' -Destination '$Scratch/out'")[1] / 1e9)
    'The same with -RestoreTexture | {0:f2} GB' -f ((Measure-Memory '' "Invoke-TvDenoise '$Scratch/24.jpg' -RestoreTexture -Destination '$Scratch/out' -Force")[1] / 1e9)

    $volume = Import-TvImage "$Scratch/volume.tif"
    $bytes = (Measure-Memory '' "Invoke-TvDenoise '$Scratch/volume.tif' -Volume -Destination '$Scratch/out'")[0] / (256 * 256 * 64)
    'A volume of 256 x 256 x 64 and 16 bits | {0:f1} s to solve; {1:f0} bytes a voxel, file to file' -f ((Measure-Best 2 { $volume | Invoke-TvDenoise -Volume }) / 1000), $bytes

    Get-Window (Get-Sample page) 2480 3508 | Add-ImageNoise -Sigma 5 -Seed 1 | Export-TvImage -Destination "$Scratch/a4.jpg" -Quality 85
    $a4 = @{ Path = "$Scratch/a4.jpg"; Destination = "$Scratch/out/a4.png"; Force = $true }
    $ink, $plain = (Measure-Best 7 { Invoke-TvSegmentation @a4 -Document }), (Measure-Best 7 { Invoke-TvDenoise @a4 })
    'An A4 page at 300 dpi: -Document against Invoke-TvDenoise | {0:f0} ms against {1:f0} ms, {2:f1} times' -f $ink, $plain, ($ink / $plain)

    $start = Measure-Best 5 { Invoke-NewShell -Command 'exit' }
    $first = 1..5 | ForEach-Object { Invoke-NewShell -Command "`$clock = [Diagnostics.Stopwatch]::StartNew(); Import-Module '$Manifest'
        `$null = Invoke-TvDenoise '$Scratch/camera.png' -Destination '$Scratch/out' -Force; `$clock.ElapsedMilliseconds" }
    "Import and the first 512 x 512 file, against PowerShell's start | {0:f0} ms against {1:f0} ms" -f ($first | Measure-Object -Minimum).Minimum, $start
}

$python = Get-Command python3, python -All -ErrorAction Ignore | Where-Object { & $_ -c 'import skimage, cv2' 2>$null; -not $LASTEXITCODE } | Select-Object -First 1
if (-not $python) {
    "`nNo Python with scikit-image and OpenCV was found, so the peers were not measured."
    exit 0
}

$pictures['camera, 2048 x 2048'] | Export-TvImage -Destination "$Scratch/large.png"
Export-TvImage "$Scratch/photos/1.jpg" -Destination "$Scratch/photo.png"
$peers = & $python "$PSScriptRoot/peers.py" $Scratch | ConvertFrom-Json
Write-Table 'Peers' 'Task', 'Peer', 'TvDenoise', 'Ratio' {
    'A 12-megapixel JPEG, file to file, each at its defaults | scikit-image, {0:f1} s | {1:f2} s | {2:f0}' -f $peers.job, $secondsPerPhoto, ($peers.job / $secondsPerPhoto)
    foreach ($name in 'camera', 'large', 'photo') {
        # The fewest steps that come as near to the minimiser as scikit-image does at its defaults.
        $picture = Import-TvImage "$Scratch/$name.png"
        $energy = @{ Beta = 51; Isotropic = $true; ColorMode = 'Separate'; WarningAction = 'Ignore' }
        $truth = $picture | Invoke-TvDenoise @energy -Tolerance 0.2
        $goal = (Compare-TvImage "$Scratch/$name-default.png" -Reference $truth).Rmse
        for ($steps = 1; ($picture | Invoke-TvDenoise @energy -MaxIterations $steps | Compare-TvImage -Reference $truth).Rmse -gt $goal; $steps++) { }
        $ours = Measure-Best ($name -eq 'photo' ? 3 : 15) { $picture | Invoke-TvDenoise @energy -MaxIterations $steps }
        'Isotropic, {0}, to RMS {1:f2} | scikit-image, {2:f0} ms | AcceleratedGradient, {3} steps, {4:f1} ms | {5:f0}' -f "$($picture.Width) x $($picture.Height) x $($picture.Channels)", $goal, $peers.$name, $steps, $ours, ($peers.$name / $ours)
    }
    $ours = Measure-Best 7 { $pictures['camera'] | Invoke-TvDenoise -Fidelity L1 -Beta 1 }
    'L1 at Beta 1, 512 pixels a side | OpenCV, 30 steps, approximate, {0:f0} ms | exact, {1:f0} ms | {2:f1}' -f $peers.tvl1, $ours, ($peers.tvl1 / $ours)
}

$converged = Invoke-TvDenoise "$Scratch/camera.png" -Beta 51 -Isotropic -Tolerance 0.05 | Compare-TvImage -Reference "$Scratch/camera-converged.png"
"`nRun to convergence, -Isotropic and scikit-image differ by at most $($converged.MaxDifference) grey level(s)."
