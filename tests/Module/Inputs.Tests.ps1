BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Finding pictures' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'passes over subfolders and other files in <_>' -ForEach @(
        'Get-ChildItem in | Import-TvImage -Verbose'
        'Import-TvImage in -Verbose'
        'Import-TvImage in/* -Verbose'
    ) {
        New-PictureFile in/a.png, in/sub/b.png
        Copy-Item in/a.png in/unnamed
        Set-Content in/Thumbs.db, in/notes.txt 'P1 is a parking lot'
        $all = & ([scriptblock]::Create($_)) *>&1
        ($all | Where-Object { $_ -is [TvDenoise.Imaging.TvImage] }).Name | Should -Be 'a.png', 'unnamed'
        @($all | Where-Object { $_ -is [Management.Automation.VerboseRecord] }).Count | Should -Be 3
        $all.Count | Should -Be 5
    }

    It 'takes each file once when a tree is piped in and -Recurse is given too' {
        New-PictureFile a.png, one/b.png, one/two/c.png
        (Get-ChildItem -Recurse | Import-TvImage -Recurse).Name | Sort-Object | Should -Be 'a.png', 'b.png', 'c.png'
    }

    It 'makes each bad file one error with its path, and goes on' {
        New-PictureFile a.png, z.png
        $null = New-Item b-empty.png
        Set-Content c-text.jpg 'not a picture'
        [IO.File]::WriteAllBytes("$PWD/d-cut.png", [IO.File]::ReadAllBytes("$PWD/a.png")[0..300])
        Set-Content e.heic 'whatever'
        $results = Get-ChildItem | Import-TvImage -ErrorVariable failed -ErrorAction SilentlyContinue
        $results.Name | Should -Be 'a.png', 'z.png'
        $failed | ForEach-Object { "$($_.FullyQualifiedErrorId.Split(',')[0]) $(Split-Path $_.TargetObject -Leaf)" } |
            Should -Be 'CorruptImage b-empty.png', 'CorruptImage c-text.jpg',
                'CorruptImage d-cut.png', 'UnsupportedFormat e.heic'
        "$($failed[0])" | Should -Match 'b-empty.png.*empty'
    }

    It 'faults what the user named, and is silent on a wildcard without a match' {
        Set-Content notes.txt 'words'
        Get-ErrorId { Import-TvImage notes.txt, missing.png, *.gif, nowhere:/a.png, env:PATH } |
            Should -Be 'UnsupportedFormat', 'PathNotFound', 'PathNotFound', 'PathNotFound'
        Get-ErrorId { Import-TvImage -LiteralPath notes.txt } | Should -Be 'UnsupportedFormat'
    }

    It 'faults <Count> names that are not UTF-8 in <Command>' -Skip:(-not $IsLinux) -ForEach @(
        @{ Count = 2; Command = 'Import-TvImage in -Recurse' }
        @{ Count = 2; Command = 'Get-ChildItem in -Force | Import-TvImage' }
        @{ Count = 1; Command = 'Import-TvImage in/*.png' }
        @{ Count = 1; Command = 'Import-TvImage i?/*r/a.png' }
        @{ Count = 0; Command = 'Import-TvImage in/a*' }
    ) {
        New-PictureFile in/a.png
        Use-LatinNames in { @(Get-ErrorId ([scriptblock]::Create($Command))) | Should -Be (@('ReadFailed') * $Count) }
    }

    It 'takes brackets, spaces and any script in names' {
        $name = "a [1] $([char]0x65E5)$([char]0x0416)$([char]0xE9).png"
        New-PictureFile "in [x]/$name"
        $null = Get-ChildItem -LiteralPath 'in [x]' | Invoke-TvDenoise -Destination 'out [y]'
        Get-Tree 'out [y]' | Should -Be $name
        { Import-TvImage "in [x]/$name" -ErrorAction Stop } | Should -Throw '*-LiteralPath*'
        (Import-TvImage ([WildcardPattern]::Escape("in [x]/$name"))).Name | Should -Be $name
    }

    It 'resolves against drives, the location and the home folder' {
        New-PictureFile in/a.png
        $here = "$PWD"
        $null = New-PSDrive Pictures FileSystem $here
        Push-Location Pictures:/in
        try { $report = Invoke-TvDenoise a.png -Destination Pictures:/out } finally { Pop-Location }
        $report.OutputPath | Should -Be (Join-Path $here 'out/a.png')
        $provider = Get-PSProvider FileSystem
        $before, $provider.Home = $provider.Home, $here
        try { (Import-TvImage ~/in/a.png).Width | Should -Be 40 } finally { $provider.Home = $before }
    }

    It 'writes the same files and numbers under the <_> culture' -ForEach 'de-DE', 'tr-TR' {
        $null = New-Item in -ItemType Directory
        Copy-Item "$Files/grey8-imagej.tif" in/STACK.TIF
        Copy-Item "$Files/rgb8-plain.ppm", "$Files/grey8-frames.gif" in
        $options = @{ Volume = $true; Strength = 1.5; Sigma = 7.5; Format = 'TIFF'; WarningAction = 'SilentlyContinue' }
        $run = { param($to) (Invoke-TvDenoise in -Destination $to @options).Beta }
        $expected = & $run plain
        $before = [Threading.Thread]::CurrentThread.CurrentCulture
        [Threading.Thread]::CurrentThread.CurrentCulture = $_
        try { $actual = & $run local } finally { [Threading.Thread]::CurrentThread.CurrentCulture = $before }
        $actual | Should -Be $expected
        (Get-FileHash local/*).Hash | Should -Be (Get-FileHash plain/*).Hash
        Get-Tree local | Should -Contain 'STACK.TIF'
    }

    It 'refuses too many pixels, or too much memory, from the header alone' {
        Set-Content huge.pgm 'P5 20000 20000 255'
        { Import-TvImage huge.pgm -ErrorAction Stop } |
            Should -Throw -ErrorId 'ImageTooLarge,*' -ExpectedMessage '*400,000,000*250,000,000*'
        Set-Content vast.pgm 'P5 44000 44000 255'
        { Invoke-TvDenoise vast.pgm -MaxPixels 1e10 -ErrorAction Stop } |
            Should -Throw -ErrorId 'ImageTooLarge,*' -ExpectedMessage '*memory*'
        Get-ErrorId { Import-TvImage "$Files/grey8-ome.tif" -MaxPixels 1000 } | Should -Be 'ImageTooLarge'
    }
}
