BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Formats' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'returns every lossless file with its samples at Beta 0' {
        $lossless = Get-ChildItem $Files | Where-Object Name -Match '^(grey|rgb|float|signed|key)'
        $reports = $lossless | Invoke-TvDenoise -Beta 0 -Destination out -WarningAction Stop -ErrorAction Stop
        $reports.Count | Should -BeGreaterThan 25
        $reports.OutputPath | Get-Pixels | Should -Be ($lossless.FullName | Get-Pixels)
    }

    It 'keeps the metadata of tagged.<_>' -ForEach 'jpg', 'png', 'tif', 'webp' {
        $report = Invoke-TvDenoise "$Files/tagged.$_" -Destination out -WarningAction Stop
        [IO.File]::ReadAllText($report.OutputPath) | Should -Match '(?s)^(?=.*TestLens)(?=.*TestTitle)'
    }

    It 'converts by -Format or by the extension, and names what is lost' {
        Export-TvImage "$Files/rgba8.png" -Destination out -Format Jpeg -WarningVariable said 3>$null
        "$said" | Should -Match 'rgba8.png.*alpha'
        (Export-TvImage "$Files/rgba8.png" -Destination out/b.tif -PassThru | Import-TvImage).Channels | Should -Be 4
        Get-Tree out | Should -Be 'b.tif', 'rgba8.jpg'
        [IO.File]::ReadAllText("$PWD/out/b.tif") | Should -Match '^II\*'
    }

    It 'lets -Quality lower a JPEG' {
        $sizes = @{}, @{ Quality = 30 } |
            ForEach-Object { (Export-TvImage "$Files/lossy-grey.jpg" -Destination a.jpg -Force -PassThru @_).Length }
        $sizes[1] | Should -BeLessThan $sizes[0]
    }

    It 'makes a lossless TIFF lossy only when -Quality comes with the name of the format' {
        $null = Invoke-TvDenoise "$Files/rgb8-zstd.tif" -Beta 0 -Quality 50 -Destination kept
        $null = Invoke-TvDenoise "$Files/rgb8-zstd.tif" -Beta 0 -Quality 50 -Destination lossy -Format Tiff
        Get-Pixels kept/rgb8-zstd.tif | Should -Be (Get-Pixels "$Files/rgb8-zstd.tif")
        "$(Get-Pixels lossy/rgb8-zstd.tif)" | Should -Not -Be "$(Get-Pixels kept/rgb8-zstd.tif)"
    }

    It 'names -Quality when the output is over three times its source' {
        [TvDenoise.Imaging.TvImage]::FromSamples('blank', 64, 64, 8, [int[]]::new(4096)) |
            Export-TvImage -Destination a.webp -Quality 1
        Import-TvImage a.webp | Add-ImageNoise -Sigma 50 -Seed 1 |
            Export-TvImage -Destination b.webp -WarningVariable said 3>$null
        "$said" | Should -Match 'times as large as its source.*-Quality'
    }
}

Describe 'Never losing data' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'replaces a file, in place too, only with -Force' {
        New-PictureFile a.png
        $before = Get-Pixels a.png
        Get-ErrorId { Get-ChildItem | Invoke-TvDenoise -Destination . } | Should -Be 'DestinationExists'
        Get-Pixels a.png | Should -Be $before
        $null = Get-ChildItem | Invoke-TvDenoise -Destination . -Force
        Get-Pixels a.png | Should -Not -Be $before
        Get-Tree | Should -Be 'a.png'
    }

    It 'refuses two inputs for one output, with -Force too' {
        New-PictureFile one/a.png, two/a.png
        Get-ErrorId { Get-ChildItem one, two | Invoke-TvDenoise -Beta 0 -Destination out -Force } |
            Should -Be 'DestinationCollision'
        Get-Pixels out/a.png | Should -Be (Get-Pixels one/a.png)
        Get-ErrorId { Invoke-TvDenoise one/a.png, two/a.png -Destination single.png -Force } |
            Should -Be 'DestinationCollision'
    }

    It 'does not convert one input on to another' {
        New-PictureFile a.bmp, a.png
        $before = Get-Pixels a.png
        Get-ErrorId { Get-ChildItem | Invoke-TvDenoise -Beta 0 -Destination . -Format Png -Force } |
            Should -Be 'DestinationCollision'
        Get-Pixels a.png | Should -Be $before
    }

    It 'mirrors a tree and never picks up its own outputs, with <_>' -ForEach @(
        'Invoke-TvDenoise . -Recurse -Destination out -Force'
        'Get-ChildItem -Recurse | Invoke-TvDenoise -Destination out -RelativeTo . -Force'
    ) {
        New-PictureFile a.png, early/b.png, very/late/c.png
        foreach ($run in 1, 2) { (& ([scriptblock]::Create("$_ -ErrorAction Stop"))).Count | Should -Be 3 }
        Get-Tree out | Should -Be 'a.png', 'early/b.png', 'very/late/c.png'
    }

    It 'never picks up its own outputs from a flat destination inside the input' {
        New-PictureFile a.png, early/b.png, very/late/c.png
        $null = New-Item out -ItemType Directory
        foreach ($run in 1, 2) {
            $reports = Get-ChildItem -Recurse | Invoke-TvDenoise -Destination out -Force -ErrorAction Stop 3>$null
            $reports.Count | Should -Be 3
        }
        Get-Tree out | Should -Be 'a.png', 'b.png', 'c.png'
    }

    It 'creates nothing and decodes nothing under -WhatIf' {
        Set-Content damaged.png 'no picture'
        Get-ErrorId { Invoke-TvDenoise damaged.png -Destination out -WhatIf } | Should -BeNullOrEmpty
        Test-Path out | Should -BeFalse
    }

    It 'reports a destination that cannot be written' {
        New-PictureFile a.png, b.png
        Set-Content blocker 'a file'
        Get-ErrorId { Invoke-TvDenoise *.png -Destination blocker/out } | Should -Be 'WriteFailed', 'WriteFailed'
    }

    It 'keeps the old file when the disk refuses more' -Skip:(-not $IsLinux) {
        Copy-Item "$Samples/camera-noisy.png" a.png
        $script = New-ChildScript '
            try { Invoke-TvDenoise a.png -Destination . -Force } catch { $_.FullyQualifiedErrorId }'
        $withSmallFiles = 'trap "" XFSZ; ulimit -f 40; DOTNET_EnableWriteXorExecute=0 exec "$@"'
        sh -c $withSmallFiles sh @(Get-ShellCommand) -File $script | Should -BeLike 'WriteFailed,*'
        (Get-FileHash a.png).Hash | Should -Be (Get-FileHash "$Samples/camera-noisy.png").Hash
        Get-Tree | Should -Be 'a.png'
    }

    It 'leaves only whole pictures when killed, and resumes with -SkipExisting' {
        $null = New-Item in -ItemType Directory
        1..24 | ForEach-Object { Copy-Item "$Samples/chelsea-noisy.png" "in/$_.png" }
        $program, $first = Get-ShellCommand
        $script = New-ChildScript '
            $null = Get-ChildItem in |
                ForEach-Object { if (++$count -eq 12) { Start-Sleep 100 }; $_ } |
                Invoke-TvDenoise -Destination out -ThrottleLimit 4'
        $arguments = @($first) + '-File' + $script | ForEach-Object { "`"$_`"" }
        $child = Start-Process $program -ArgumentList $arguments -NoNewWindow -PassThru
        try {
            Wait-Until { (Test-Path out/1.png) -and (Get-ChildItem out -Force -Filter *.tmp) }
        }
        finally {
            $child.Kill()
            $child.WaitForExit()
        }
        $whole = @(Get-ChildItem out -Force | Import-TvImage -ErrorAction Stop).Count
        (Get-ChildItem in | Invoke-TvDenoise -Destination out -SkipExisting -ErrorAction Stop).Count |
            Should -Be (24 - $whole)
        Get-Tree out | Should -Be (Get-Tree in)
    }

    It 'leaves no file open, sound or damaged' {
        New-PictureFile a.png, b.tif
        Set-Content c.tif 'II*'
        $null = Get-ChildItem | Invoke-TvDenoise -Destination out -ErrorAction SilentlyContinue
        $all = Get-ChildItem -File -Recurse
        $all.Count | Should -Be 5
        { $all | ForEach-Object { [IO.File]::Open($_.FullName, 'Open', 'ReadWrite', 'None').Dispose() } } |
            Should -Not -Throw
    }
}
