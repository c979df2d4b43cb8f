//! The remedies that take a command-line option.

/// What the user can do about an error or a warning. `cli/remedy.rs` has the words for each.
///
/// A number is held as text where the method alone knows how many digits make the remedy work.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remedy {
    // Reading a stream.
    /// Each list of columns that the file may have, and when it is the right one.
    GiveColumns(Vec<(String, &'static str)>),
    CommentOutOrGiveColumns(String),
    ConvertOrCarry(String),
    ScaleColumns {
        list: String,
        factors: String,
    },
    /// For a file that an option names.
    InFilterBefore(Box<Remedy>),
    NameEachColumn {
        given: usize,
    },
    RenameOrSkipColumn,
    ImportAsAirfoil,
    ExtendOrDropPoint,

    // Columns that filters read, by name.
    UseOrSkipColumn(&'static str),
    SkipColumn(&'static str),
    ConvertAndUseColumn(&'static str),
    ScaleEquallyOrSkipColumn(&'static str),
    ScaleBeforeCarving,
    ShiftBeforeCarving,

    // Tolerances, and results with too many rows.
    KeepMoreDecimals,
    RaiseTolerance,
    RaiseToleranceTo(f64),
    RaiseToleranceOrCheckUnits,
    RaiseToleranceOrDropFowler,
    LowerToleranceOrThin,
    LowerPointsPerSpan,
    LowerCount,
    RaiseStep,
    StopAtXBefore(f64),
    LowerPointsAround,
    RaisePointsAround,
    RaiseStepOrLowerPointsAround,
    CastFewerRays,
    LowerFan,

    // Fits and sampling.
    SortRowsOrFitCurve,
    CompleteControlPolygon,
    ChooseInnerJunction,
    LengthenHandle,
    AlignHandles,
    MakeWholeChainC2,
    ChangeCountOrSpaceByArc,
    MoveCentreOrSpaceByArc,

    // Offsets.
    LevelHoleWithOutline,
    FlattenDrawing,
    OffsetPathsApart,
    ResolveCrossings,
    SeparateOrNestPaths,
    CloseOrOffsetOneSide,
    JoinRound,
    NudgeRadiusOrTolerance,

    // Pockets.
    RaiseStepOver,
    CutPocketAsItRuns,

    // Regions.
    CloseOrDropOpenPaths,
    FlattenPaths,
    LowerToleranceIfThin,

    // Sections and carving.
    AddSection,
    KeepOneSectionPerLevel,
    SplitIntoSections,
    CloseSection,
    RemoveSectionOrLowerTolerance,
    CarveInParts,
    FinishByHandOrMoveAxis,
    UseSmallerBall,
    RaiseStockTo {
        radius: String,
    },
    RaisePitchOrTolerance,

    // G-code.
    GiveFeed,
    GiveLeftOrRightSide,
    RaiseSafeZ {
        given: f64,
    },
    MakeRoomForTabs,
    EnlargeTabs,
    NarrowTabs,
    LowerTabs,
    SteepenRamp,
    StartRampAtTop,
    RaiseStepDown,
    RaisePeck,
    DrillHolesOnly,
    CutAlongPaths,
    DrillOneSize,
    UseSmallerDrill,
    LowerLead,
    PostWithoutLead,
    PostInOneDialect,
    PostInOneUnit,
    GiveSafeZ,
    NameTools,
    StartSpindleInEach,

    // Other programs' files.
    NameFormat,
    FilterCsvDirectly,
    GiveAirfoilOrNameFormat,
    SelectOneFoil,
    TakeAllLayers,
    KeepDoubles,
    KeepPiecesApart,
    NameLayerOfPoints,
    DropOrKeepSheet,
    /// With the name of the unit that the drawing states, if it has one.
    ChooseDrawingUnit(Option<&'static str>),
    JoinGap {
        distance: String,
    },
    StateDrawingUnit,
    StatePixelUnit,
    RaiseSliceSpacing,
    LowerPlaneCount,
    CheckAxisAndSliceSpacing,
    BridgeGaps(f64),
    ImportLimb,
    ImportSocket,
    GiveMeshUnit,
    GiveUpAxis,
    ChooseWall,
    TrimScanOrSlice,
    AddSpokes,
    SettleDirection,
    MirrorOrKeepSide,
    CentreOnAxis {
        shift: String,
    },
    MoveAxisOrExportStl,
    CheckToneCount,
    CheckToneTiming,
    CheckCalibration,

    // Checking a program.
    RiseOrPlaceStock,
    GiveToolRadius,
    GiveTopOrLaser,
    NameController,
    CheckSideOfPart,
    CheckPathOrAllowRelief,
    CutOrAllowUncut,
    StateProofUnits,
    ProveAsRotary,
    CheckSenseOfRotary,
    FinishOrAllowThickness,

    // A hot wire.
    WidenOrLowerKerf,
    NameWireAxes,
    CheckTowersAndKerf,
    CheckTowersOrAllowThickness,

    // Sending.
    SendAsMarlin,
    MendOrSendAsMarlin,
    ShortenLine,
    RemakeOrSendFragment,
    PostForFanuc,
    PostForMarlin,
    PostForMarlinOrRebuildFirmware,
    EndAsMarlinDoes,
    StartControlReading,
    CheckCableOrRaiseTimeout,
    CheckCableAndBaud,
    CheckConnection,
    CheckPort,
    HomeOrReset,
    WaitOrReset,
    /// With a line of the program.
    ResumeAt(u64),
    /// With the line of a pause.
    StopToSetZ(u64),
}
