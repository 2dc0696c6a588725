BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $pdf = "$Files/pdf/mixed-linearized.pdf"
}

Describe 'Pictures inside PDF' {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile in/a.png
        Copy-Item -LiteralPath $pdf -Destination in/b.pdf
    }
    AfterEach { Pop-Location }

    It 'takes the PDFs of <Way> only when asked to' -ForEach @(
        @{ Way = 'a folder'; Call = { Invoke-TvDenoise in @args } }
        @{ Way = 'a wildcard'; Call = { Invoke-TvDenoise in/* @args } }
        @{ Way = 'a pipe'; Call = { Get-ChildItem in | Invoke-TvDenoise @args } }
    ) {
        $null = & $Call -Beta 10 -Destination plain
        $null = & $Call -Beta 10 -Destination both -IncludePdf
        Get-Tree plain | Should -Be 'a.png'
        Get-Tree both | Should -Be 'a.png', 'b.pdf'
    }

    It 'denoises one that is named, in place too, and reports on it' {
        $report = Invoke-TvDenoise in/b.pdf -Beta 10 -Destination out
        $report | Export-TvReport -Destination report.html | Get-Content -Raw | Should -Match 'of 4 shown'
        $null = Invoke-TvDenoise in/b.pdf -Beta 10 -Destination in -Force
        Get-Pixels in/b.pdf | Should -Be (Get-Pixels out/b.pdf)
        Get-Pixels in/b.pdf | Should -Not -Be (Get-Pixels $pdf)
    }

    It 'measures its pictures and saves them as TIFF' {
        (Compare-TvImage in/b.pdf -Reference "$Files/pdf/mixed-ascii.pdf").Rmse | Should -Be 0
        $null = Export-TvImage in/b.pdf -Format Tiff -Destination out
        Get-Pixels out/b.tif | Should -Be (Get-Pixels $pdf)
    }

    It 'reads the filters that PdfPig undoes' {
        (Import-TvImage "$Files/pdf/filters.pdf").PageCount | Should -Be 6
    }

    It 'makes no PDF of another picture' {
        Get-ErrorId { Export-TvImage in/a.png -Destination a.pdf } | Should -Be 'InvalidOptions'
        Get-ErrorId { Export-TvImage in/a.png -Format Pdf -Destination out } | Should -Be 'InvalidOptions'
        Get-Tree | Should -Be 'in/a.png', 'in/b.pdf'
    }

    It 'takes them in the drop folder when asked to' -Skip:([bool]$env:TVDENOISE_PORTABLE) {
        $example = "$(Get-ProjectRoot)/examples/Invoke-DropFolder.ps1"
        & $example -Path in -Destination plain -Log log.csv -SettleSeconds 0
        & $example -Path in -Destination both -Log log.csv -SettleSeconds 0 -IncludePdf
        Get-Tree plain | Should -Be 'a.png'
        Get-Tree both | Should -Be 'a.png', 'b.pdf'
    }

    It 'loads PdfPig only for a PDF, and apart from other modules' -Skip:($env:TVDENOISE_PORTABLE -or $PSEdition -ne 'Core') {
        $script = @'
function Get-Context {
    $loaded = [AppDomain]::CurrentDomain.GetAssemblies() | Where-Object FullName -Like 'UglyToad.*'
    "[$($loaded | ForEach-Object { [Runtime.Loader.AssemblyLoadContext]::GetLoadContext($_).Name } | Get-Unique)]"
}
$null = Invoke-TvDenoise in -Destination out; Get-Context
$null = Import-TvImage in/b.pdf; Get-Context
'@
        Invoke-NewShell -File (New-ChildScript $script) | Should -Be '[]', '[TvDenoise]'
    }
}
