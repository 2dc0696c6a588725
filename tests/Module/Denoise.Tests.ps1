BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Invoke-TvDenoise' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'improves a noisy picture with no parameters, and proves its result' {
        $result = Invoke-TvDenoise "$Samples/camera-noisy.png"
        ($result | Compare-TvImage -Reference "$Samples/camera.png").Psnr | Should -BeGreaterThan 29
        $result.Report.IsExact | Should -BeTrue
        $result.Report.NoiseSigma | Should -BeGreaterThan 18
        Get-Tree | Should -BeNullOrEmpty
    }

    It 'gives the same pixels for <_> when the report is passed back' -ForEach 'chelsea-noisy.png', 'coins-noisy.png' {
        $automatic = Invoke-TvDenoise "$Samples/$_"
        $report = $automatic.Report
        $again = Invoke-TvDenoise "$Samples/$_" -Fidelity $report.Fidelity -Beta $report.Beta -ChromaBeta $report.ChromaBeta
        ($again | Compare-TvImage -Reference $automatic).MaxDifference | Should -Be 0
        (Measure-ImageNoise "$Samples/$_").Beta | Should -Be $report.Beta
    }

    It 'names the noise, and gives the settings of each page when they differ' {
        (Measure-ImageNoise "$Samples/camera-noisy.png" | Out-String) | Should -Match 'camera-noisy.png +White '
        (Invoke-TvDenoise "$Samples/camera-noisy.png").Report.PageSettings | Should -BeNullOrEmpty
        $report = (Invoke-TvDenoise "$PSScriptRoot/../pinned/letter.tif").Report
        $report | Out-String | Should -Match 'letter.tif +White\* '
        $report.PageSettings | Out-String | Should -Match '1 None[^\n]+\n +2 White'
    }

    It 'says that it restored texture, and calls that no failed proof' {
        $result = Invoke-TvDenoise "$Samples/chelsea-noisy.png" -RestoreTexture -WarningAction Stop
        $result.Report.IsTextureRestored, $result.Report.IsExact, $result.Report.ErrorBound | Should -Be $true, $false, $null
        ($result | Measure-TvEnergy).Energy | Should -Be $result.Report.Energy
        $bilevel = (Invoke-TvDenoise "$Files/grey1.png" -RestoreTexture -WarningAction SilentlyContinue).Report
        $bilevel.IsTextureRestored, $bilevel.IsExact | Should -Be $false, $true
    }

    It 'pins the result of a given Beta' {
        $step = [TvDenoise.Imaging.TvImage]::FromSamples('step', 4, 1, 8, @(0, 0, 200, 200))
        $result = $step | Invoke-TvDenoise -Beta 40 -Weights Unit
        $result | Get-Pixels | Should -Be '10,10,190,190'
        $result.Report.Energy | Should -Be (4 * 100 + 40 * 180)
        "$($result.Report.Fidelity)" | Should -Be 'L2'
    }

    It 'reports the energy that Measure-TvEnergy finds, for <Name>' -ForEach @(
        @{ Name = 'rgba8.png'; Energy = @{ Beta = 9; Neighborhood = 8 } }
        @{ Name = 'rgb8.bmp'; Energy = @{ Beta = 9; ColorMode = 'Coupled' } }
        @{ Name = 'grey8-ome.tif'; Energy = @{ Beta = 9; Volume = $true; Fidelity = 'Huber'; Threshold = 4 } }
        @{ Name = 'float.tif'; Energy = @{ Beta = 1; Fidelity = 'L1'; EdgeAdaptive = $true } }
    ) {
        $result = Invoke-TvDenoise "$Files/$Name" @Energy
        ($result | Measure-TvEnergy).Energy | Should -Be $result.Report.Energy
        ($result | Measure-TvEnergy -Reference "$Files/$Name" @Energy).Energy | Should -Be $result.Report.Energy
        (Measure-TvEnergy "$Files/$Name" -Reference "$Files/$Name" @Energy).Energy | Should -BeGreaterThan $result.Report.Energy
    }

    It 'gives the same pixels with <_>' -ForEach 'LevelByLevel', 'DivideAndConquer', 'Parametric', 'Ishikawa' {
        $picture = New-Picture -Width 12 -Height 9
        $result = $picture | Invoke-TvDenoise -Beta 20 -Method $_
        $result | Get-Pixels | Should -Be ($picture | Invoke-TvDenoise -Beta 20 | Get-Pixels)
        "$($result.Report.Method) $($result.Report.IsExact)" | Should -Be "$_ True"
    }

    It 'bounds the error of a dual method, and warns when it stops short' {
        $report = (New-Picture | Invoke-TvDenoise -Beta 20 -Isotropic -Tolerance 0.2).Report
        "$($report.Method) $($report.IsExact)" | Should -Be 'AcceleratedGradient False'
        $report.ErrorBound | Should -BeLessThan 0.2
        $null = New-Picture | Invoke-TvDenoise -Beta 20 -Method FixedPoint -MaxIterations 2 -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -Match 'MaxIterations'
    }

    It 'refuses <_> before it reads a file' -ForEach @(
        '-Beta -1', '-Beta ([double]::NaN)', '-Beta ([double]::PositiveInfinity)', '-Beta 1 -Strength 2', '-ChromaBeta 3', '-Weights DarbonSigelle'
        '-Isotropic -Method Exact', '-Fidelity L1 -Method FixedPoint', '-Fidelity TruncatedL2 -Method Exact', '-Method Parametric -MaxFlow Dinitz'
        '-MaxFlow Dinitz', '-Depth 4 -Isotropic', '-Volume -Neighborhood 8', '-Mask missing.png -Isotropic', '-Gain 2', '-Depth 4 -RestoreTexture', '-Format Png'
        '-Destination a.png -Format Tiff', '-Destination out -Format Heic', '-Destination a.heic', '-Destination out -Force -SkipExisting'
    ) {
        $script = [scriptblock]::Create("Invoke-TvDenoise missing.png $_")
        $script | Should -Throw -ErrorId 'InvalidOptions,*'
    }

    It 'names its own parameters where the library names options, and leaves file names alone' {
        { Invoke-TvDenoise missing.png -ChromaBeta 3 } | Should -Throw '-ChromaBeta needs -Beta.*-Strength.'
        New-Picture | Export-TvImage -Destination '`Beta`.png'
        $null = Invoke-TvDenoise -LiteralPath '`Beta`.png' -MaxPixels 5 -ErrorVariable failed -ErrorAction SilentlyContinue
        "$failed" | Should -Match '`Beta`\.png.*-MaxPixels is 5'
    }

    It 'warns of a proof that failed, and writes nothing when the second fails too' {
        $inject = [TvDenoise.Solver.Plane].Assembly.GetType('TvDenoise.Solver.InjectedFault').GetMethod('On')
        $picture = New-Picture -Width 37
        $fault = $inject.Invoke($null, @(37, 30, $false))
        try { $null = $picture | Invoke-TvDenoise -Beta 20 -WarningVariable said -WarningAction SilentlyContinue } finally { $fault.Dispose() }
        "$said" | Should -Match 'made.png.*proof'
        $fault = $inject.Invoke($null, @(37, 30, $true))
        try { Get-ErrorId { $picture | Invoke-TvDenoise -Beta 20 -Destination out } | Should -Be 'InternalError' } finally { $fault.Dispose() }
        Get-Tree | Should -BeNullOrEmpty
    }

    It 'serves a batch with one mask, and refuses one of another size or all white' {
        $mask = [TvDenoise.Imaging.TvImage]::FromSamples('mask', 40, 30, 1, [int[]](@(1) + @(0) * 1199))
        $mask | Export-TvImage -Destination mask.png
        ((New-Picture), (New-Picture -Seed 2) | Invoke-TvDenoise -Mask mask.png).Report.IsExact | Should -Be $true, $true
        Get-ErrorId { (New-Picture -Width 41), (New-Picture) | Invoke-TvDenoise -Mask $mask } | Should -Be 'SizeMismatch'
        { New-Picture | Invoke-TvDenoise -Mask ([TvDenoise.Imaging.TvImage]::FromSamples('white', 1, 1, 1, @(1))) } | Should -Throw '*all white*'
    }

    It 'names the page that does not fit a volume' {
        { Invoke-TvDenoise "$Files/sizes.tif" -Volume -ErrorAction Stop } | Should -Throw -ErrorId 'SizeMismatch,*' -ExpectedMessage '*sizes.tif*Page 2*'
    }

    It 'refuses an Ishikawa graph that cannot fit, with the Depth that would' {
        $wide = Invoke-TvDenoise "$Samples/camera.png" -Beta 0 -Depth 16
        { $wide | Invoke-TvDenoise -Beta 5 -Method Ishikawa -ErrorAction Stop } | Should -Throw -ErrorId 'ImageTooLarge,*' -ExpectedMessage '*-Depth [1-9]*'
    }

    It 'gives the same pixels with <_> switched off' -ForEach 'HWIntrinsic', 'AVX2' {
        $script = New-ChildScript "Invoke-TvDenoise '$Samples/chelsea-noisy.png' -Beta 25 -Destination a.png; Invoke-TvDenoise '$Samples/coins-noisy.png' -Destination b.png"
        Set-Item "env:DOTNET_Enable$_" 0
        try { $null = Invoke-NewShell -File $script } finally { Remove-Item "env:DOTNET_Enable$_" }
        (Invoke-TvDenoise "$Samples/chelsea-noisy.png" -Beta 25 | Compare-TvImage -Reference a.png).MaxDifference | Should -Be 0
        (Invoke-TvDenoise "$Samples/coins-noisy.png" | Compare-TvImage -Reference b.png).MaxDifference | Should -Be 0
    }
}

Describe 'The other cmdlets' {
    It 'need a reference of the same size' {
        Get-ErrorId { New-Picture -Width 9 | Compare-TvImage -Reference (New-Picture) } | Should -Be 'SizeMismatch'
        Get-ErrorId { New-Picture | Measure-MethodNoise } | Should -Be 'InvalidOptions'
        { New-Picture | Compare-TvImage -Reference missing.png } | Should -Throw -ErrorId 'PathNotFound,*'
    }

    It 'take a reference as a path, a file or a picture' {
        $path = "$Files/grey8.png"
        $path, (Get-Item $path), (Resolve-Path $path), (Import-TvImage $path) | ForEach-Object { (Compare-TvImage $path -Reference $_).Rmse } | Should -Be 0, 0, 0, 0
    }

    It 'segment into the colours that are given' {
        $result = New-Picture | Invoke-TvSegmentation -Foreground 200, 0, 0 -Background 120
        $result.Channels | Should -Be 3
        $result.GetSamples(1) | Sort-Object -Unique | Should -Be 120
    }

    It 'show each result in a table of 80 columns' {
        $result = New-Picture | Invoke-TvDenoise
        foreach ($item in $result, $result.Report, ($result | Measure-MethodNoise), ($result | Measure-ImageNoise), ($result | Measure-TvEnergy), ($result | Compare-TvImage -Reference $result)) {
            $lines = ($item | Out-String -Width 300).Trim() -replace '\x1b\[[0-9;]*m' -split '\r?\n'
            $lines.Count | Should -Be 3
            ($lines | Measure-Object Length -Maximum).Maximum | Should -BeLessThan 80
        }
    }
}
