BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Export-TvReport' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'writes one page with a slider, crops, method noise and histogram for each picture, and no outside source' {
        $page = Get-Content -Raw (Invoke-TvDenoise "$Files/rgba8.png", "$Files/float.tif", "$Files/grey1.png" | Export-TvReport -Destination r.html).FullName
        foreach ($part in 'type="range"', 'alt="Crop before"', 'alt="Crop after"', 'alt="Method noise"', '<svg') { [regex]::Matches($page, $part).Count | Should -Be 3 }
        $page | Should -Not -Match '(src|href)="(?!data:|#)|url\(|https?:'
        Get-Tree | Should -Be 'r.html'
    }

    It 'lists first the pictures that changed most, with the kind of their noise' {
        $results = 2, 60, 10 | ForEach-Object { New-Picture "$_.png" | Invoke-TvDenoise -Beta $_ }
        $page = Get-Content -Raw ($results | Export-TvReport -Destination r.html).FullName
        foreach ($place in '<h2>(\d+)', '<a href="#p\d">(\d+)') {
            [regex]::Matches($page, $place) | ForEach-Object { $_.Groups[1].Value } | Should -Be 60, 10, 2
        }
        Invoke-TvDenoise "$Samples/camera-noisy.png" | Export-TvReport -Destination n.html | Get-Content -Raw | Should -Match '<th>Noise</th><td>White<'
    }

    It 'keeps names as text' {
        $name = if ($PSEdition -eq 'Core') { '"><script>alert(1)&{0}.png' } else { "a&'{0}.png" }
        $page = Get-Content -Raw (New-Picture $name | Invoke-TvDenoise | Export-TvReport -Destination r.html).FullName
        $page.Contains($name) | Should -BeFalse
        $page.Contains("<h2>$([Net.WebUtility]::HtmlEncode($name))</h2>") | Should -BeTrue
    }

    It 'takes the reports of a saved run, and replaces a page only with -Force' {
        New-PictureFile in/a.png
        $reports = Invoke-TvDenoise in -Beta 12.5 -Destination out
        $reports | Export-TvReport -Destination out | Get-Content -Raw | Should -Match '<th>Beta</th><td>12\.5<'
        { $reports | Export-TvReport -Destination out } | Should -Throw -ErrorId 'DestinationExists,*'
        ($reports | Export-TvReport -Destination out -Force).Name | Should -Be 'report.html'
    }

    It 'leaves nothing behind when it is stopped' {
        { (New-Picture | Invoke-TvDenoise), (New-Picture) | Export-TvReport -Destination r.html -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidOptions,*'
        Get-Tree | Should -BeNullOrEmpty
    }
}
