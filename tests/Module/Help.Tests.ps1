BeforeDiscovery {
    . "$PSScriptRoot/Helpers.ps1"
    $commands = (Get-Command -Module TvDenoise).Name
    $examples = @($commands | ForEach-Object { (Get-Help $_ -Examples).examples.example.code })
    $pages = Get-ChildItem "$(Get-ProjectRoot)/README.md", "$(Get-ProjectRoot)/docs/*.md" | Where-Object Name -NE 'cmdlets.md'
    $examples += $pages | ForEach-Object { [regex]::Matches((Get-Content $_.FullName -Raw), '(?s)```powershell\s+(.*?)\s+```') } | ForEach-Object { $_.Groups[1].Value }
}

BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Help' {
    It 'covers <_> and each of its parameters' -ForEach $commands {
        $help = Get-Help $_ -Full
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.examples.example.code | Should -Not -BeNullOrEmpty
        foreach ($name in (Get-Command $_).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.PSCmdlet]::CommonParameters }) {
            $parameter = $help.parameters.parameter | Where-Object name -EQ $name
            $parameter.description.Text | Should -Not -BeNullOrEmpty -Because "-$name needs a row in docs/cmdlets.md"
            $parameter.defaultValue | Should -Not -BeNullOrEmpty -Because "-$name needs a default"
        }
    }

    It 'has an about topic' {
        Get-Help about_TvDenoise | Out-String | Should -Match 'total variation'
    }

    It 'completes formats and methods' {
        (TabExpansion2 'Export-TvImage -Format T' 24).CompletionMatches.CompletionText | Should -Be 'TIFF', 'TGA'
        (TabExpansion2 'Invoke-TvDenoise -Method Div' 28).CompletionMatches.CompletionText | Should -Be 'DivideAndConquer'
    }
}

Describe 'The examples of the help and the docs' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'runs example <Number>' -ForEach @($examples | ForEach-Object { @{ Code = $_; Number = ++$number } }) {
        Copy-Item $Samples . -Recurse
        $ErrorActionPreference = $WarningPreference = 'Stop'
        $output = & ([scriptblock]::Create($Code.Replace('./TvDenoise.psd1', '$env:TVDENOISE_MANIFEST')))
        [bool]$output -or (Test-Path out/*) | Should -BeTrue -Because $Code
    }
}
