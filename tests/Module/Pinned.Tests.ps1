BeforeDiscovery { $cases = Import-Csv "$PSScriptRoot/../pinned/results.csv" }

BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    . "$PSScriptRoot/../pinned/Get-PinnedHash.ps1"
}

# PinnedResultTests.cs runs the same list through the library.
Describe 'The results of release 1.0.0' {
    It 'stay for <_.File> with <_.Options>' -ForEach $cases {
        Get-PinnedHash $_.File $_.Options | Should -Be $_.Hash
    }
}
