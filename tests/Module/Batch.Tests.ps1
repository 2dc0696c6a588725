BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Batches' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'streams results in input order, the first before the input ends' {
        $pictures = 1..12 | ForEach-Object { New-Picture "$_.png" -Width (20 + 200 * ($_ % 2)) -Height 100 }
        $events = [Collections.Generic.List[string]]::new()
        $pictures | ForEach-Object { $events.Add("in $($_.Name)"); $_ } | Invoke-TvDenoise -ThrottleLimit 4 | ForEach-Object { $events.Add($_.Name) }
        $events -notlike 'in *' | Should -Be $pictures.Name
        $events.IndexOf('1.png') | Should -BeLessThan $events.IndexOf('in 12.png')
    }

    It 'takes only a few pictures ahead of its results' {
        $picture = New-Picture
        $ahead = @{ Now = 0; Most = 0 }
        1..60 | ForEach-Object { $ahead.Most = [Math]::Max($ahead.Most, ++$ahead.Now); $picture } | Invoke-TvDenoise -ThrottleLimit 2 | ForEach-Object { $ahead.Now-- }
        $ahead.Most | Should -BeLessOrEqual 5
    }

    It 'lets pictures take turns when their memory does not fit together' -Skip:($PSEdition -ne 'Core' -or $env:TVDENOISE_PORTABLE) {
        $null = New-Item in -ItemType Directory
        1..9 | ForEach-Object { [IO.File]::WriteAllBytes("$PWD/in/$_.pgm", [Text.Encoding]::ASCII.GetBytes('P5 3000 2000 255 ')) }
        Get-ChildItem in | ForEach-Object { $file = $_.OpenWrite(); $file.SetLength(17 + 6000000); $file.Dispose() }

        # Eight at once would need 480 MB for their samples and planes.
        $env:DOTNET_GCHeapHardLimit = '{0:X}' -f 320MB
        try { $count = Invoke-NewShell -File (New-ChildScript '(Invoke-TvDenoise in -Beta 9 -Destination out -ThrottleLimit 8).Count') } finally { $env:DOTNET_GCHeapHardLimit = $null }
        $count | Should -Be 9
    }

    It 'holds on to no pixels over 2,000 files' {
        $null = New-Item in -ItemType Directory
        New-Picture -Width 100 -Height 100 | Export-TvImage -Destination one.pgm
        1..2000 | ForEach-Object { [IO.File]::Copy("$PWD/one.pgm", "$PWD/in/$_.pgm") }
        $held = Invoke-TvDenoise in -Beta 5 -Destination out | ForEach-Object { if (++$count -in 200, 2000) { [GC]::GetTotalMemory($true) } }

        # The pixels of the pictures between the two counts are 36 MB.
        $held[1] - $held[0] | Should -BeLessThan 8MB
    }

    It 'writes nothing past Select-Object -First 2' {
        New-PictureFile (1..8 | ForEach-Object { "in/$_.png" })
        $null = Get-ChildItem in | Invoke-TvDenoise -Destination out -ThrottleLimit 4 | Select-Object -First 2
        Get-Tree out | Should -Be '1.png', '2.png'
    }

    It 'writes nothing past an error under -ErrorAction Stop' {
        New-PictureFile (1..8 | ForEach-Object { "in/$_.png" })
        Set-Content in/3.png 'damaged'
        { Get-ChildItem in | Invoke-TvDenoise -Destination out -ThrottleLimit 4 -ErrorAction Stop } | Should -Throw -ErrorId 'CorruptImage,*'
        Get-Tree out | Should -Be '1.png', '2.png'
    }

    It 'shows the file and the count, and stops <_> when asked' -ForEach '-Method Annealing -MaxIterations 1000000', '-Method LevelByLevel -MaxFlow Dinitz -Depth 16' {
        # Either would run for hours, so a stop that is not heard fails the wait.
        $shell = [powershell]::Create().AddScript("Import-Module `$env:TVDENOISE_MANIFEST; Invoke-TvDenoise '$Samples/camera*.png' -Beta 30 -Destination '$PWD/out' $_")
        $null = $shell.BeginInvoke()
        Wait-Until { $shell.Streams.Progress | Where-Object Activity -EQ 'Invoke-TvDenoise' }
        $null = $shell.BeginStop($null, $null)
        Wait-Until { $shell.InvocationStateInfo.State -eq 'Stopped' }
        $shell.Streams.Progress[-1].StatusDescription | Should -BeLike 'camera*.png (1 of 2)'
        $shell.Dispose()
        Get-Tree | Should -BeNullOrEmpty
    }

    It 'shows the page of a stack' {
        $shell = [powershell]::Create().AddScript("Import-Module `$env:TVDENOISE_MANIFEST; Invoke-TvDenoise '$Files/grey8-ome.tif' -Beta 30 -Method Annealing -MaxIterations 1000000000")
        $null = $shell.BeginInvoke()
        Wait-Until { $shell.Streams.Progress | Where-Object StatusDescription -Like 'grey8-ome.tif (1 of 1), page 1 of 6' }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        $shell.Dispose()
    }

    It 'gives the same pixels from ForEach-Object -Parallel' -Skip:($PSEdition -ne 'Core') {
        $picture = Import-TvImage "$Samples/chelsea-noisy.png"
        $expected = $picture | Invoke-TvDenoise -ThrottleLimit 1
        $results = 1..6 | ForEach-Object -ThrottleLimit 6 -Parallel { Import-Module $env:TVDENOISE_MANIFEST; $using:picture | Invoke-TvDenoise }
        ($results | Compare-TvImage -Reference $expected).MaxDifference | Should -Be (@(0) * 6)
    }

    It 'sends whole reports across a process boundary' {
        New-PictureFile a.png
        $remote = Start-Job { Import-Module $env:TVDENOISE_MANIFEST; Invoke-TvDenoise "$using:PWD/a.png" -Destination "$using:PWD/remote" } | Receive-Job -Wait -AutoRemoveJob
        $local = Invoke-TvDenoise a.png -Destination local
        foreach ($name in 'SourcePath', 'Width', 'Fidelity', 'Method', 'Beta', 'NoiseSigma', 'Energy', 'IsExact') { "$($remote.$name)" | Should -Be "$($local.$name)" }
        $remote.SolveTime | Should -BeOfType [timespan]
    }
}
