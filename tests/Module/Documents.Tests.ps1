BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Invoke-TvSegmentation -Document' {
    BeforeEach {
        Enter-NewFolder
        Copy-Item "$Samples/letter.jpg" .
    }

    AfterEach { Pop-Location }

    It 'saves a JPEG as PNG of one bit, and reports it' {
        $report = Invoke-TvSegmentation letter.jpg -Document -Destination out -WarningVariable said
        Get-Tree out | Should -Be 'letter.png'
        (Import-TvImage $report.OutputPath).BitDepth | Should -Be 1
        $report.InkShare | Should -BeGreaterThan 0.1
        $report.InkShare | Should -BeLessThan 0.2
        $report.IsExact | Should -BeTrue
        $said | Should -BeNullOrEmpty
    }

    It 'keeps a format that is asked for' {
        $null = Invoke-TvSegmentation letter.jpg -Document -Destination out -Format Jpeg
        Get-Tree out | Should -Be 'letter.jpg'
    }

    It 'takes the saving parameters' {
        Invoke-TvSegmentation letter.jpg -Document -Destination out -WhatIf
        Test-Path out | Should -BeFalse
        $null = Invoke-TvSegmentation letter.jpg -Document -Destination out
        Get-ErrorId { Invoke-TvSegmentation letter.jpg -Document -Destination out } | Should -Be DestinationExists
        Invoke-TvSegmentation letter.jpg -Document -Destination out -Update | Should -BeNullOrEmpty
        Invoke-TvSegmentation letter.jpg -Document -Destination out -Force | Should -Not -BeNullOrEmpty
    }

    It 'hands its reports to Export-TvReport' {
        $page = Invoke-TvSegmentation letter.jpg -Document -Destination out | Export-TvReport -Destination out
        Get-Content $page.FullName -Raw | Should -Match 'Stroke width'
    }

    It 'is named by the warning that two values do not fit' {
        $null = Invoke-TvSegmentation letter.jpg -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -Match 'use -Document'
    }
}
