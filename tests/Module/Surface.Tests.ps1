BeforeAll { . "$PSScriptRoot/Helpers.ps1" }

Describe 'The public surface' {
    BeforeAll {
        function Get-TypeName([type] $Type) {
            $plain = [Nullable]::GetUnderlyingType($Type)
            if ($plain) { "$($plain.Name)?" } else { $Type.Name }
        }

        $commands = Get-Command -Module TvDenoise
        $parameters = $commands | ForEach-Object { $command = $_; $_.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.PSCmdlet]::CommonParameters) |
                Add-Member -NotePropertyName Command -NotePropertyValue $command.Name -Force -PassThru }
        $results = @($commands.OutputType.Type) + [TvDenoise.Imaging.PageSettings], [TvDenoise.Imaging.PageFigures] | Where-Object Namespace -Like 'TvDenoise*' | Sort-Object Name -Unique
        $choices = $parameters.ParameterType + [TvDenoise.Imaging.NoiseKind] | ForEach-Object { $_; [Nullable]::GetUnderlyingType($_) } | Where-Object IsEnum | Sort-Object Name -Unique
        $errorIds = [TvDenoise.Imaging.TvImage].Assembly.GetType('TvDenoise.Imaging.TvErrorId')
    }

    # A released line may never leave Surface.txt. A new one is added on purpose.
    It 'is what Surface.txt records' {
        $actual = @($parameters | ForEach-Object { "$($_.Command) -$($_.Name) $(Get-TypeName $_.ParameterType)" })
        $actual += $results | ForEach-Object { $_.GetProperties() } | ForEach-Object { "$($_.DeclaringType.Name).$($_.Name) $(Get-TypeName $_.PropertyType)" }
        $actual += @($choices) + $errorIds | ForEach-Object { $type = $_; [Enum]::GetNames($_) | ForEach-Object { "$($type.Name) $_" } }
        Compare-Object (Get-Content "$PSScriptRoot/Surface.txt") $actual | ForEach-Object { "$($_.SideIndicator) $($_.InputObject)" } | Should -BeNullOrEmpty
    }

    It 'still takes -<Short> for -<Name>' -ForEach @(
        @{ Short = 'In'; Name = 'InputObject' }, @{ Short = 'R'; Name = 'Recurse' }, @{ Short = 'For'; Name = 'Foreground' }, @{ Short = 'Keep'; Name = 'KeepColor' }
    ) {
        (Get-Command Invoke-TvSegmentation).ResolveParameter($Short).Name | Should -Be $Name
    }

    It 'has no result that would bind to Remove-Item' {
        $results | ForEach-Object { $_.GetProperties().Name } | Where-Object { $_ -in 'Path', 'PSPath', 'LiteralPath' } | Should -BeNullOrEmpty
    }
}
