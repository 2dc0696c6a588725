BeforeDiscovery { $transports = 'nothing', 'remoting', 'a CSV', 'a German CSV' }

BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"

    function Use-Culture([string] $Name, [scriptblock] $Script) {
        $thread = [Threading.Thread]::CurrentThread
        $before, $thread.CurrentCulture = $thread.CurrentCulture, $Name
        try { & $Script } finally { $thread.CurrentCulture = $before }
    }

    function Send-Through([string] $Transport, $Objects) {
        $serializer = [Management.Automation.PSSerializer]
        switch ($Transport) {
            'nothing' { $Objects }
            'remoting' { $Objects | ForEach-Object { $serializer::Deserialize($serializer::Serialize($_)) } }
            'a CSV' { $Objects | ConvertTo-Csv | ConvertFrom-Csv }
            'a German CSV' { Use-Culture de-DE { $Objects | ConvertTo-Csv | ConvertFrom-Csv } }
        }
    }
}

Describe 'A piped object' {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile 'in/a[1].png', in/b.png
    }
    AfterEach { Pop-Location }

    It 'names its picture after <_>' -ForEach $transports {
        $reports = Invoke-TvDenoise in -Beta 5 -Destination out
        (Send-Through $_ $reports | Import-TvImage).SourcePath | Should -Be $reports.OutputPath
        foreach ($objects in (Measure-ImageNoise in), (Compare-TvImage in -Reference in/b.png), (Get-ChildItem in)) {
            (Send-Through $_ $objects | Import-TvImage).SourcePath | Should -Be $reports.SourcePath
        }
    }

    It 'names it in the column <_>, brackets and all' -ForEach 'Path', 'FullName', 'LiteralPath' {
        ($_, 'in/a[1].png', 'in/b*', 'in' | ConvertFrom-Csv | Import-TvImage).Name |
            Should -Be 'a[1].png', 'b.png', 'a[1].png', 'b.png'
    }

    It 'may be of any kind, even within one pipeline' {
        $file = Get-Item in/b.png
        $objects = 'in/b.png', $file, [IO.FileInfo]::new($file.FullName), (Resolve-Path in/b.png),
            [Text.StringBuilder]'in/b.png', (Import-TvImage in/b.png), @('in/b.png'), (Measure-ImageNoise in/b.png)
        ($objects | Import-TvImage).Name | Should -Be (@('b.png') * 8)
    }

    It 'is an error when it names no picture, and the rest goes on' {
        Set-Content in/notes.txt 'words'
        $objects = [pscustomobject]@{ Price = 3 }, [pscustomobject]@{ Path = '' }, [version]'1.2' +
            ('Path', 'in/notes.txt', 'in/c[1].png', 'in/b.png' | ConvertFrom-Csv)
        ($objects | Import-TvImage -ErrorVariable failed -ErrorAction SilentlyContinue).Name | Should -Be 'b.png'
        $failed[0..2] | Should -BeLike '*names no picture*'
        $failed[3..4].FullyQualifiedErrorId -replace ',.*' | Should -Be 'UnsupportedFormat', 'PathNotFound'
    }

    It 'is not saved as its noisy source when it has lost its pixels in <_>' -ForEach 'remoting', 'a CSV' {
        $lost = Send-Through $_ (Invoke-TvDenoise in/b.png -Beta 5)
        Get-ErrorId { $lost | Export-TvImage -Destination out } | Should -Be 'InvalidOptions'
    }

    It 'does not stand for the source of a picture that was changed in memory' {
        $denoised = Invoke-TvDenoise in/b.png -Beta 5
        $objects = $denoised.Report, ($denoised | Measure-MethodNoise), (Add-ImageNoise in/b.png | Measure-ImageNoise)
        Get-ErrorId { $objects | Export-TvImage -Destination out } | Should -Be (@('InvalidOptions') * 3)
        (Import-TvImage in/b.png | Measure-ImageNoise | Import-TvImage).Name | Should -Be 'b.png'
    }

    It 'is not converted on to its neighbour' {
        New-PictureFile in/b.bmp
        Get-ErrorId { Measure-ImageNoise in/b.bmp | Export-TvImage -Destination in -Format Png -Force } |
            Should -Be 'DestinationCollision'
    }

    It 'gives the same page of Export-TvReport after <_>' -ForEach ($transports -ne 'nothing') {
        foreach ($reports in (Invoke-TvDenoise in -Destination out), (Invoke-TvSegmentation in -Destination two)) {
            $expected = $reports | Export-TvReport -Destination . -Force | Get-Content -Raw
            Send-Through $_ $reports | Export-TvReport -Destination . -Force | Get-Content -Raw | Should -Be $expected
        }
    }

    It 'is a report again with every property, from <_>' -ForEach 'Invoke-TvDenoise', 'Invoke-TvSegmentation' {
        $report = & $_ "$Files/rgba8.png" -Destination out
        $row = Send-Through remoting $report
        $restored = [TvDenoise.Imaging.StoredReport]::Restore({ param($name) if ("$($row.$name)") { "$($row.$name)" } })
        "$($restored | Select-Object *)" | Should -Be "$($report | Select-Object *)"
    }

    It 'is compared with its source as an argument too, and with only its two paths' {
        $reports = Invoke-TvDenoise in -Beta 12.5 -Destination out
        Export-TvReport -Report (Send-Through remoting $reports) -Destination a.html |
            Should -FileContentMatch '>12\.5<'
        'SourcePath,OutputPath', 'in/b.png,out/b.png' | ConvertFrom-Csv | Export-TvReport -Destination b.html |
            Should -FileContentMatch '<h2>b\.png'
    }
}

Describe 'A destination for each input' {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile in/a.png, in/b.png
    }
    AfterEach { Pop-Location }

    It 'comes from a script block in <_>' -ForEach 'Invoke-TvDenoise', 'Invoke-TvSegmentation', 'Export-TvImage' {
        $null = Get-ChildItem in | & $_ -Destination { "out/$($_.BaseName)-clean.tif" } -KeepDate
        $null = Import-TvImage in | & $_ -Destination { "out/$($_.Name[0])" }
        Get-Tree out | Should -BeIn 'a-clean.tif', 'b-clean.tif', 'a/a.png', 'b/b.png'
        (Get-Tree out).Count | Should -Be 4
    }

    It 'sorts reports into pages' {
        $pages = Invoke-TvDenoise in, in/a.png -Beta 5 | Export-TvReport -Destination { "$($_.Name).html" }
        $pages.Name | Should -Be 'a.png.html', 'b.png.html'
        $pages | ForEach-Object { @(Select-String '<h2>' $_).Count } | Should -Be 2, 1
    }

    It 'comes from a column, and a bad one or a repeated one fails alone' {
        $rows = 'Path,Destination', 'in/a.png,out/x.heic', 'in/a.png,out/y.png', 'in/b.png,out/y.png', 'in/b.png,out'
        Get-ErrorId { $rows | ConvertFrom-Csv | Export-TvImage -Force } |
            Should -Be 'InvalidOptions', 'DestinationCollision'
        Get-ChildItem in/a.png | Add-Member Destination out/z.png -PassThru | Export-TvImage
        Get-Tree out | Should -Be 'b.png', 'y.png', 'z.png'
    }

    It 'is refused where there is no piped object to run it for' {
        { Invoke-TvDenoise in -Destination { 'out' } -ErrorAction Stop } | Should -Throw '*script block*'
        { Get-ChildItem in | Invoke-TvDenoise -Format Png } | Should -Throw '*Add -Destination*'
        (Get-ChildItem).Name | Should -Be 'in'
    }
}

Describe 'A number as text' {
    BeforeAll { $picture = New-Picture -Width 8 -Height 8 }

    It "reads '<Text>' as <Value> under <Culture>" -ForEach @(
        @{ Text = '17,8'; Value = 17.8; Culture = 'de-DE' }
        @{ Text = ' 17,8 '; Value = 17.8; Culture = 'en-US' }
        @{ Text = '17.825'; Value = 17.825; Culture = 'de-DE' }
        @{ Text = '17,825'; Value = 17.825; Culture = 'de-DE' }
        @{ Text = '0,125'; Value = 0.125; Culture = 'en-US' }
        @{ Text = '2,5E-01'; Value = 0.25; Culture = 'en-US' }
        @{ Text = '1,234.5'; Value = 1234.5; Culture = 'en-US' }
    ) {
        Use-Culture $Culture { ($picture | Invoke-TvDenoise -Beta $Text).Report.Beta } | Should -Be $Value
    }

    It "refuses '<_>'" -ForEach '17,825', '1.234,5', '1,2,3' {
        $text = $_
        { Use-Culture en-US { $picture | Invoke-TvDenoise -Beta $text } } | Should -Throw '*comma*'
    }

    It 'takes thousands in a whole number, a comma in a list, and an empty cell for none' {
        ($picture | Import-TvImage -MaxPixels '500,000').Width | Should -Be 8
        { $picture | Import-TvImage -ThrottleLimit '2,5' } | Should -Throw '*whole number*'
        $two = $picture | Invoke-TvSegmentation -Foreground '20,4', '20,4', 20 -Background 200, 200, 200 -Beta 0
        $two.GetSamples() | Should -BeIn 20, 200
        ($picture | Invoke-TvDenoise -Beta '').Report.Noise | Should -Not -BeNull
    }

    It 'is read so by every numeric parameter' {
        $numeric = (Get-Command -Module TvDenoise).Parameters.Values |
            Where-Object { "$($_.ParameterType)" -match '\b(double|float|decimal|int|long)\b' } |
            Where-Object Name -NE OutBuffer
        $numeric.Name | Should -Contain 'Foreground'
        ($numeric | Where-Object { $_.Attributes.TypeId.Name -notcontains 'NumberAttribute' }).Name |
            Should -BeNullOrEmpty
    }
}
