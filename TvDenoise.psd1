@{
    ModuleVersion        = '1.2.0'
    GUID                 = '7c1f0b52-3d0e-4a86-9b57-6e2a41d8c9f3'
    Author               = 'TvDenoise maintainers'
    Description          = 'Removes noise from pictures by total variation, solved exactly with graph cuts.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = 'Core', 'Desktop'
    RootModule           = if ($PSEdition -eq 'Core') { 'bin/net8.0/TvDenoise.PowerShell.dll' } else { 'bin/netstandard2.0/TvDenoise.PowerShell.dll' }
    FormatsToProcess     = 'TvDenoise.Format.ps1xml'
    CmdletsToExport      = @(
        'Add-ImageNoise'
        'Compare-TvImage'
        'Export-TvImage'
        'Export-TvReport'
        'Get-TvLevelLine'
        'Import-TvImage'
        'Invoke-TvDenoise'
        'Invoke-TvSegmentation'
        'Measure-ImageNoise'
        'Measure-MethodNoise'
        'Measure-TvEnergy'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = 'Image', 'Denoise', 'TotalVariation', 'GraphCut', 'TIFF', 'PSEdition_Core', 'PSEdition_Desktop', 'Windows', 'Linux', 'MacOS'
        }
    }
}
