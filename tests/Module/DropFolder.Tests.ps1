BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $example = "$(Get-ProjectRoot)/examples/Invoke-DropFolder.ps1"

    # Returns the exit code.
    function Invoke-Example {
        & $example -Path drop -Destination clean -Log log.csv -SettleSeconds 0 @args 3>$null
        $LASTEXITCODE
    }

    function Get-Logged([char] $Delimiter = ',') {
        Import-Csv log.csv -Delimiter $Delimiter -Encoding UTF8 |
            ForEach-Object { "$($_.Status) $(Split-Path $_.Source -Leaf)" }
    }
}

# The script is the same for both builds.
Describe 'The drop-folder example' -Skip:([bool]$env:TVDENOISE_PORTABLE) {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile drop/a.png
    }
    AfterEach { Pop-Location }

    It 'logs each file, and exits with 1 while one fails' {
        New-PictureFile drop/sub/b.png
        Set-Content drop/bad.png 'damaged'
        Invoke-Example | Should -Be 1
        Remove-Item drop/bad.png
        Invoke-Example | Should -Be 0
        Get-Logged | Should -Be 'Done a.png', 'CorruptImage bad.png', 'Done b.png'
    }

    It 'does a new scan under an old name, even one made before the last run' {
        (Get-Item drop/a.png).LastWriteTime = [datetime]'2001-01-01'
        Invoke-Example | Should -Be 0
        (Get-Item drop/a.png).LastWriteTime = [datetime]'2001-01-02'
        Invoke-Example | Should -Be 0
        Get-Logged | Should -Be 'Done a.png', 'Done a.png'
    }

    It 'tells once of a scan dated in the future, and does it when it has stopped changing' {
        function Invoke-Later([int] $Seconds) {
            Start-Sleep -Milliseconds (1100 * $Seconds)
            & $example -Path drop -Destination clean -Log log.csv -SettleSeconds 1
        }
        (Get-Item drop/a.png).LastWriteTime = (Get-Date).AddDays(1)
        Invoke-Later 0
        (Get-Item drop/a.png).LastWriteTime = (Get-Date).AddDays(2)
        Invoke-Later 1
        'clean/a.png' | Should -Not -Exist
        Invoke-Later 1
        Invoke-Later 0
        $lines = Import-Csv log.csv
        $lines.Status | Should -Be 'Warning', 'Warning', 'Done'
        $lines[0].Message | Should -BeLike '*a.png*future*'
    }

    It 'logs a file or folder whose name is not UTF-8' -Skip:(-not $IsLinux) {
        Use-LatinNames drop { Invoke-Example | Should -Be 1 }
        (Import-Csv log.csv).Status | Should -Be 'Done', 'ReadFailed', 'ReadFailed'
    }

    It 'goes on while the log is locked, and logs later' {
        $held = [IO.File]::Open("$PWD/log.csv", 'Create', 'ReadWrite', 'None')
        try { Invoke-Example | Should -Be 0 } finally { $held.Dispose() }
        Get-Tree clean | Should -Be 'a.png'
        Invoke-Example | Should -Be 0
        Get-Logged | Should -Be 'Done a.png'
    }

    It 'writes a log that a spreadsheet takes for UTF-8 and for text, with the separator <_>' -ForEach ',', ';' {
        New-PictureFile 'drop/x;=1+1,@2;.png'
        Invoke-Example -Delimiter $_ | Should -Be 0
        [IO.File]::ReadAllBytes("$PWD/log.csv")[0..2] | Should -Be 0xEF, 0xBB, 0xBF
        $otherSeparator = ',;'.Replace($_, '')
        Get-Content log.csv -Raw | Should -Not -Match "$otherSeparator[=@]"
        (Get-Logged $_).Count | Should -Be 2
    }

    It 'goes on with a log <Origin>' -ForEach @(
        @{
            Origin    = 'that release 1.0.0 began'
            Separator = ','
            Text      = '"Time","Status","Source","Output","Beta","Message"', '"t","Done","old.png","o","7",""', ''
        }
        @{
            Origin    = 'saved with semicolons and no last line break'
            Separator = ';'
            Text      = 'Time;Status;Source;Output;Beta;Message', 't;Done;old.png;o;7;'
        }
    ) {
        [IO.File]::WriteAllText("$PWD/log.csv", $Text -join "`n")
        Invoke-Example | Should -Be 0
        Get-Logged $Separator | Should -Be 'Done old.png', 'Done a.png'
    }

    It 'does not add to a file that is no log of its own' {
        Set-Content log.csv 'Name,Price'
        Invoke-Example | Should -Be 0
        Get-Content log.csv | Should -Be 'Name,Price'
        @(Get-Tree log.csv.waiting).Count | Should -Be 1
    }

    It 'runs in Constrained Language Mode' {
        Set-Content drop/bad.png 'damaged'
        (Get-Item drop/bad.png).LastWriteTime = (Get-Date).AddDays(1)
        $constrain = '$ExecutionContext.SessionState.LanguageMode = "ConstrainedLanguage"'
        Invoke-NewShell -File (New-ChildScript "$constrain; & '$example' drop clean log.csv 0")
        (Import-Csv log.csv).Status | Should -Be 'Done', 'Warning', 'CorruptImage'
    }
}
