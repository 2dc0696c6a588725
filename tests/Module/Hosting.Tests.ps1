BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'Living in a shell' {
    BeforeAll { $work = "(Invoke-TvDenoise '$Files/lossy-grey.jpg', '$Files/rgba8-lzw.tif').Report.IsExact" }

    It 'loads the build that is under test' {
        $expected = if ($env:TVDENOISE_PORTABLE -or $PSEdition -ne 'Core') { 'netstandard2.0' } else { 'net8.0' }
        Split-Path (Split-Path (Get-Command Invoke-TvDenoise).DLL) -Leaf | Should -Be $expected
    }

    # The portable build relies on versions loading side by side, as they do only in Windows PowerShell.
    It 'works with another ImageSharp loaded <_> it' -Skip:([bool]$env:TVDENOISE_PORTABLE) -ForEach 'before', 'after' {
        $load = '$theirs = [Reflection.Assembly]::LoadFrom($env:TVDENOISE_OTHER_IMAGESHARP)'
        $first = if ($_ -eq 'before') { $load }
        Invoke-NewShell -File (New-ChildScript "$work; $load; $work; `$theirs.GetName().Version.Major" $first) |
            Should -Be 'True', 'True', 'True', 'True', '1'
    }

    It 'works after Remove-Module and a new import' {
        Invoke-NewShell -File (New-ChildScript "Remove-Module TvDenoise; Import-Module `$env:TVDENOISE_MANIFEST; $work") |
            Should -Be 'True', 'True'
    }

    It 'works when four runspaces import it at once' {
        $together = @"
`$gate = [Threading.Barrier]::new(4)
`$import = { `$args[0].SignalAndWait(); Import-Module `$env:TVDENOISE_MANIFEST; $work }
`$shells = 1..4 | ForEach-Object { [powershell]::Create().AddScript(`$import).AddArgument(`$gate) }
`$calls = `$shells | ForEach-Object { `$_.BeginInvoke() }
0..3 | ForEach-Object { `$shells[`$_].EndInvoke(`$calls[`$_]) }
exit
"@
        Invoke-NewShell -File (New-ChildScript '' $together) | Should -Be (@('True') * 8)
    }
}

Describe 'Rolling out' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'packages the module, its notices and nothing stray' -Skip:($PSEdition -ne 'Core') {
        $package = [IO.Compression.ZipFile]::OpenRead((New-ModulePackage "$PWD").FullName)
        $entries = $package.Entries.FullName
        $package.Dispose()
        $entries | Should -Contain 'THIRD-PARTY-NOTICES.txt'
        $module = 'bin/.*\.dll|en-US/.*|examples/.*\.ps1|TvDenoise\.(psd1|Format\.ps1xml)|THIRD-PARTY-NOTICES\.txt'
        $wrapping = 'TvDenoise\.nuspec|_rels/.*|package/.*|\[Content_Types\]\.xml'
        $entries -notmatch "^($module|$wrapping)$" | Should -BeNullOrEmpty
        $entries -match 'Management\.Automation' | Should -BeNullOrEmpty
    }

    # Windows finds a user's folders without HOME, so there the test would install for the real user.
    It 'installs from a local repository and loads by itself in a new shell' -Skip:(-not ($IsLinux -or $IsMacOS)) {
        New-PictureFile in/a.jpg
        $before = $env:HOME, $env:XDG_DATA_HOME, $env:PSModulePath
        $env:HOME, $env:XDG_DATA_HOME, $env:PSModulePath = (New-Item home -ItemType Directory).FullName, $null, $null
        try {
            $null = Invoke-NewShell -Command ". '$(Get-ProjectRoot)/build/Common.ps1'; Install-BuiltModule"
            $use = '(Get-ChildItem in | Invoke-TvDenoise -Destination out).IsExact'
            $isInstalledCopy = '(Get-Module TvDenoise).ModuleBase.StartsWith($HOME)'
            Invoke-NewShell -Command "$use; $isInstalledCopy" | Should -Be 'True', 'True'
        }
        finally {
            $env:HOME, $env:XDG_DATA_HOME, $env:PSModulePath = $before
        }
    }
}
