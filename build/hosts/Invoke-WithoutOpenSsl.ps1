<#
.SYNOPSIS
Runs the pinned results in a shell whose .NET cannot hash, since the emulator has no OpenSSL for Arm.
#>
param([string] $PackageRoot, [string] $CountFile)

function global:Get-FileHash([IO.Stream] $InputStream, [ValidateSet('SHA256')] [string] $Algorithm) {
    $file = New-TemporaryFile
    $copy = $file.OpenWrite()
    $InputStream.CopyTo($copy)
    $copy.Dispose()
    $hash, $null = -split (sha256sum $file.FullName)
    $file.Delete()
    [pscustomobject]@{ Hash = $hash.ToUpperInvariant() }
}

& "$PSScriptRoot/../Invoke-Pester.ps1" -PackageRoot $PackageRoot -CountFile $CountFile -Filter Pinned
exit $LASTEXITCODE
