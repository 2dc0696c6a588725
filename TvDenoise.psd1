@{
    ModuleVersion = '1.0.0'
}
