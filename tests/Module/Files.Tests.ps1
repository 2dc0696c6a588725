BeforeDiscovery {
    $onWindows = $env:OS -eq 'Windows_NT'
    $otherNames = if ($onWindows) { 'a long path', 'a short name' } else { 'a link' }
    if ($env:TVDENOISE_SECOND_DRIVE) { $otherNames += 'a second drive' }
}

BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"

    function Get-Win32 {
        Add-Type -Name Win32 -Namespace FilesTests -PassThru -MemberDefinition '
            [DllImport("kernel32", CharSet = CharSet.Unicode)]
            public static extern int GetShortPathName(string path, [Out] char[] buffer, int size);

            [DllImport("advapi32", CharSet = CharSet.Unicode)]
            public static extern bool SetFileSecurity(string path, int parts, byte[] descriptor);'
    }

    function Get-ShortPath([string] $Path) {
        $buffer = [char[]]::new(1024)
        $length = (Get-Win32)::GetShortPathName($Path, $buffer, $buffer.Length)
        [string]::new($buffer, 0, $length)
    }

    # Under Wine, Set-Acl does nothing.
    function Set-Dacl([string] $Path, [string] $Sddl) {
        $acl = [Security.AccessControl.FileSecurity]::new()
        $acl.SetSecurityDescriptorSddlForm($Sddl)
        $daclOnly = 4
        (Get-Win32)::SetFileSecurity($Path, $daclOnly, $acl.GetSecurityDescriptorBinaryForm()) | Should -BeTrue
    }
}

Describe 'One folder, reached by <_>' -ForEach $otherNames {
    BeforeAll { $kind = $_ }
    BeforeEach {
        Enter-NewFolder
        $folder = (New-Item 'many pictures' -ItemType Directory).FullName
        $other = switch ($kind) {
            'a link' { (New-Item link -ItemType SymbolicLink -Target $folder).FullName }
            'a long path' { "\\?\$folder" }
            'a short name' { Get-ShortPath $folder }
            'a second drive' { $folder -replace '^C:', $env:TVDENOISE_SECOND_DRIVE }
        }
    }
    AfterEach { Pop-Location }

    It 'does not convert one input on to another' {
        New-PictureFile "$folder/a.bmp", "$folder/a.png"
        $before = Get-Pixels "$folder/a.png"
        Get-ErrorId { Get-ChildItem $folder -Filter *.bmp | Export-TvImage -Destination $other -Format Png -Force } |
            Should -Be 'DestinationCollision'
        Get-Pixels "$folder/a.png" | Should -Be $before
    }

    It 'does not take outputs as inputs' {
        New-PictureFile "$folder/a.png"
        1, 2 | ForEach-Object { Export-TvImage $folder -Recurse -Destination (Join-Path $other out) -Force }
        Get-Tree $folder | Should -Be 'a.png', 'out/a.png'
    }

    It 'mirrors the subfolders below -RelativeTo' {
        New-PictureFile "$folder/sub/a.png"
        Export-TvImage "$folder/sub/a.png" -Destination out -RelativeTo $other -ErrorAction Stop
        Get-Tree out | Should -Be 'sub/a.png'
    }

    It 'does not replace a source that changed after it was read' {
        New-PictureFile "$folder/a.png"
        $picture = Import-TvImage "$folder/a.png"
        Set-Content "$folder/a.png" 'saved meanwhile'
        Get-ErrorId { $picture | Invoke-TvDenoise -Beta 5 -Destination $other -Force } | Should -Be 'WriteFailed'
        Get-Content "$folder/a.png" | Should -Be 'saved meanwhile'
        Get-Tree $folder | Should -Be 'a.png'
    }
}

Describe 'A folder whose path leaves room for a picture, but not for a temporary name' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'gets new and replaced files, and no leftovers' {
        New-PictureFile a.png
        $folder = "$PWD/".PadRight(240, 'x')
        1, 2 | ForEach-Object { Export-TvImage a.png -Destination $folder -Force -KeepDate -ErrorAction Stop }
        Get-Tree $folder | Should -Be 'a.png'
    }
}

Describe 'Time' {
    BeforeEach { Enter-NewFolder }
    AfterEach { Pop-Location }

    It 'redoes with -Update only what is missing or older than its source' {
        New-PictureFile in/done.png, in/missing.png, in/newer.png, out/done.png, out/newer.png
        (Get-Item in/done.png).LastWriteTime = (Get-Item out/newer.png).LastWriteTime = [datetime]'2001-02-03'
        $reports = Invoke-TvDenoise in -Beta 5 -Destination out -Update -ErrorAction Stop
        $reports.OutputPath | Split-Path -Leaf | Should -Be 'missing.png', 'newer.png'
        Invoke-TvDenoise in -Beta 5 -Destination out -Update -ErrorAction Stop | Should -BeNullOrEmpty
    }

    It 'keeps the date with -KeepDate, to <_>' -ForEach 'out', '.' {
        New-PictureFile a.png
        $date = (Get-Item a.png).LastWriteTime = [datetime]'2001-02-03 04:05:06'
        $report = Invoke-TvDenoise a.png -Beta 5 -Destination $_ -Force -KeepDate
        (Get-Item $report.OutputPath).LastWriteTime | Should -Be $date
    }

    It 'passes over an output that another run saves while this one works' {
        # The warning of the lost alpha comes when the output is written, and before it has its name.
        Export-TvImage "$Files/rgba8.png" -Destination a.jpg -SkipExisting -PassThru -ErrorAction Stop 3>&1 |
            ForEach-Object { Set-Content a.jpg 'theirs'; $_ } |
            Should -BeOfType [Management.Automation.WarningRecord]
        Get-Content a.jpg | Should -Be 'theirs'
        Get-Tree | Should -Be 'a.jpg'
    }
}

Describe 'Access' {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile a.png
    }
    AfterEach { Pop-Location }

    It 'replaces a read-only file with -Force, and leaves it read-only' {
        $before = Get-Pixels a.png
        (Get-Item a.png).IsReadOnly = $true
        $null = Invoke-TvDenoise a.png -Beta 5 -Destination . -Force -ErrorAction Stop -WarningAction Stop
        Get-Pixels a.png | Should -Not -Be $before
        (Get-Item a.png).IsReadOnly | Should -BeTrue
        Get-Tree | Should -Be 'a.png'
    }

    It 'keeps a private picture private, in place, elsewhere and in a report' -Skip:$onWindows {
        chmod 600 a.png
        $null = Invoke-TvDenoise a.png -Beta 5 -Destination . -Force
        $null = Invoke-TvDenoise a.png -Beta 5 -Destination out | Export-TvReport -Destination out
        Invoke-TvSegmentation a.png | Export-TvImage -Destination out/two.png
        (Get-ChildItem -File -Recurse).UnixMode | Should -Be (@('-rw-------') * 4)
    }

    It 'keeps a closed list, in place and elsewhere' -Skip:(-not $onWindows) {
        $me = [Security.Principal.WindowsIdentity]::GetCurrent().User
        Set-Dacl "$PWD/a.png" "D:P(A;;FA;;;$me)"
        $before = (Get-Acl a.png).Sddl
        foreach ($destination in '.', 'out') {
            $null = Invoke-TvDenoise a.png -Beta 5 -Destination $destination -Force -WarningAction Stop
        }
        (Get-Acl a.png).Sddl -replace 'D:PAI', 'D:P' | Should -Be ($before -replace 'D:PAI', 'D:P')
        (Get-Acl out/a.png).Sddl | Should -Not -Match ';(WD|AU|BU)\)'
    }

    It 'waits for a program that holds the <_> for a moment' -Skip:(-not $onWindows) -ForEach 'source', 'target' {
        New-PictureFile b.png
        $held = [IO.File]::Open("$PWD/$(@{ source = 'a'; target = 'b' }[$_]).png", 'Open', 'Read', 'None')
        $release = [Delegate]::CreateDelegate([Action], $held, 'Close')
        $timer = [Threading.CancellationTokenSource]::new(400)
        $null = $timer.Token.Register($release)
        Export-TvImage a.png -Destination b.png -Force -ErrorAction Stop
        Get-Pixels b.png | Should -Be (Get-Pixels a.png)
    }
}

Describe 'Links to files' -Skip:$onWindows {
    BeforeEach {
        Enter-NewFolder
        New-PictureFile in/a.png
        $before = Get-Pixels in/a.png
        $null = New-Item out -ItemType Directory
    }
    AfterEach { Pop-Location }

    It 'works in place on the file that a link leads to' {
        $null = New-Item out/a.png -ItemType SymbolicLink -Target "$PWD/in/a.png"
        $null = Invoke-TvDenoise out -Beta 5 -Destination out -Force -ErrorAction Stop
        (Get-Item out/a.png).LinkType | Should -Be 'SymbolicLink'
        Get-Pixels in/a.png | Should -Not -Be $before
    }

    It 'leaves the source alone when the output is a hard link to it' {
        $null = New-Item out/a.png -ItemType HardLink -Target "$PWD/in/a.png"
        $null = Invoke-TvDenoise in -Beta 5 -Destination out -Force -ErrorAction Stop
        Get-Pixels in/a.png | Should -Be $before
        Get-Pixels out/a.png | Should -Not -Be $before
    }
}
