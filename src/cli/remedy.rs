//! The words for each remedy. They are here because only `cli` knows what the options are called.

use crate::diagnostic::{Message, Remedy, brief};

/// A message as the user reads it: what is wrong, a semicolon, and what to do.
pub(super) fn worded(message: &Message) -> String {
    match &message.remedy {
        Some(remedy) => with_remedy(&message.text, remedy),
        None => message.text.clone(),
    }
}

/// Most remedies follow the cause. The few whose cause names an option too give the whole message.
fn with_remedy(cause: &str, remedy: &Remedy) -> String {
    let words: &str = match remedy {
        // Reading a stream.
        Remedy::GiveColumns(choices) => &column_choices(choices),
        Remedy::CommentOutOrGiveColumns(list) => {
            &format!("put # before it if it is a header, or give --columns {list} if it is a point")
        }
        Remedy::ConvertOrCarry(list) => {
            &format!("convert it if filters are to use it, or give --columns {list} if not")
        }
        Remedy::ScaleColumns { list, factors } => {
            &format!("read the file with `xform --columns {list} --scale {factors}`")
        }
        Remedy::InFilterBefore(remedy) => {
            let message = with_remedy(cause, remedy);
            return format!(
                "{message} (to `xform`, and name its output here in place of the file)"
            );
        }
        Remedy::NameEachColumn { given } => {
            return format!(
                "{cause} does not fit the {given} names of --columns, nor does any other \
                 line; give one name for each column"
            );
        }
        Remedy::RenameOrSkipColumn => "rename one, or skip it with - in --columns",
        Remedy::ExtendOrDropPoint => {
            "give it at least two different points, or remove it, as `xform --only closed` does"
        }
        Remedy::ImportAsAirfoil => {
            "read the file with `curve-import`, or give --columns x,y if it is a point"
        }

        // Columns that filters read.
        Remedy::UseOrSkipColumn(name) => {
            &format!("give --use-column {name} if that is meant, or else --skip-column {name}")
        }
        Remedy::SkipColumn(name) => &format!("drop the column with --skip-column {name}"),
        Remedy::ConvertAndUseColumn(name) => {
            &format!("write it in the new units, and give --use-column {name}")
        }
        Remedy::ScaleEquallyOrSkipColumn(name) => {
            &format!("give --scale one factor, or drop the column with --skip-column {name}")
        }
        Remedy::ScaleBeforeCarving => {
            "give --scale one factor, or scale the sections before `carve`"
        }
        Remedy::ShiftBeforeCarving => {
            "move the sections before `carve`, or give --use-column stock if the blank moves too"
        }

        // Tolerances, and results with too many rows.
        Remedy::KeepMoreDecimals => "give a larger --decimals",
        Remedy::RaiseTolerance => "raise --tol",
        Remedy::RaiseToleranceTo(least) => &format!("give --tol {} or more", brief(*least)),
        Remedy::RaiseToleranceOrCheckUnits => "raise --tol, or check the units",
        Remedy::RaiseToleranceOrDropFowler => "raise --tol, or leave out --fowler",
        Remedy::LowerToleranceOrThin => "give a smaller --tol, or thin the points first",
        Remedy::LowerPointsPerSpan => "give a smaller --per-span",
        Remedy::LowerCount => "give a smaller --count",
        Remedy::RaiseStep => "give a larger --step",
        Remedy::StopAtXBefore(x) => &format!("stop --at-x before {}", brief(*x)),
        Remedy::RaisePointsAround => "give a larger --around",
        Remedy::LowerPointsAround => "give a smaller --around",
        Remedy::RaiseStepOrLowerPointsAround => "give a larger --step, or a smaller --around",
        Remedy::CastFewerRays => "cast fewer rays",
        Remedy::LowerFan => "give a smaller --fan",

        // Fits and sampling.
        Remedy::SortRowsOrFitCurve => "sort the rows, or use --mode curve",
        Remedy::CompleteControlPolygon => {
            "add the missing ones, or give --closed if the last span ends on the first \
             point"
        }
        Remedy::ChooseInnerJunction => "give --at a point between two spans",
        Remedy::LengthenHandle => "lengthen it, or leave out --at",
        Remedy::AlignHandles => {
            "put its handles in line, or leave out --at to smooth the whole chain"
        }
        Remedy::MakeWholeChainC2 => "leave out --at to make the whole chain C2",
        Remedy::ChangeCountOrSpaceByArc => "ask for another number of points, or use --by arc",
        Remedy::MoveCentreOrSpaceByArc => {
            "give a --center X,Y that sees all of it, or use --by arc"
        }

        // Offsets.
        Remedy::LevelHoleWithOutline => "if it is one, give both one z with `xform --flatten`",
        Remedy::FlattenDrawing => "if they come from a drawing, put `xform --flatten` before this",
        Remedy::OffsetPathsApart => {
            "merge them with `boolean --union`, or offset each on its own with `xform --select`"
        }
        Remedy::ResolveCrossings => {
            "check the points; if it crosses, resolve it with `boolean --union`"
        }
        Remedy::SeparateOrNestPaths => {
            "--side left and right take each path on its own, so move them apart, or use \
             --side outside or inside"
        }
        Remedy::CloseOrOffsetOneSide => {
            "close it with `xform --close` or `wf-fit --closed`, leave it out with \
             `xform --only closed`, or use --side left or right"
        }
        Remedy::JoinRound => "use --join round",
        Remedy::NudgeRadiusOrTolerance => "change --radius or --tol slightly",

        // Pockets.
        Remedy::CutPocketAsItRuns => "for a pocket, give neither --climb nor --conventional",
        Remedy::RaiseStepOver => "give a larger --step-over, or check the units",

        // Regions.
        Remedy::CloseOrDropOpenPaths => {
            "close it with `xform --close`, or leave it out with `xform --only closed`"
        }
        Remedy::FlattenPaths => "take it in plan with `xform --flatten`",
        Remedy::LowerToleranceIfThin => "give a smaller --tol if it is only thin",

        // Sections and carving.
        Remedy::AddSection => "add one with `xform --translate 0,0,Z`",
        Remedy::KeepOneSectionPerLevel => {
            "give each its own with `xform --translate 0,0,Z`, keep one with `xform --select`, or \
             slice with `curve-import --outermost`"
        }
        Remedy::SplitIntoSections => {
            "give closed paths that each keep one z, as `xform --split-by z --close` makes \
             of a table of points"
        }
        Remedy::CloseSection => "close it with `xform --close`, or join open ones by `loft --open`",
        Remedy::RemoveSectionOrLowerTolerance => "remove it, or give a smaller --tol",
        Remedy::CarveInParts => {
            "no upright axis was found that stays within it, so carve it in parts, and \
             centre each with `xform --translate X,Y`"
        }
        Remedy::FinishByHandOrMoveAxis => {
            "finish it by hand, or move the axis with `xform --translate`"
        }
        Remedy::UseSmallerBall => "a smaller --ball leaves less",
        Remedy::RaiseStockTo { radius } => &format!("give --stock {radius} or more"),
        Remedy::RaisePitchOrTolerance => "give a larger --pitch or --tol",

        // G-code.
        Remedy::GiveFeed => "give --feed",
        Remedy::GiveLeftOrRightSide => "give --side left or right",
        Remedy::RaiseSafeZ { given } => {
            return format!("--safe-z {} {cause}; raise it", brief(*given));
        }
        Remedy::MakeRoomForTabs => "close the outline, lower --tab-width, or leave out --tabs",
        Remedy::EnlargeTabs => "raise --tab-height or --tab-width",
        Remedy::NarrowTabs => "a lower --tab-width fits more",
        Remedy::LowerTabs => "lower --tab-height",
        Remedy::SteepenRamp => "steepen --ramp, or post it apart without one",
        Remedy::StartRampAtTop => {
            return format!(
                "{cause}, and --ramp begins only there; if the top of the stock is at 0, \
                 move the path up to it and add to --depth"
            );
        }
        Remedy::RaiseStepDown => "raise --step-down",
        Remedy::RaisePeck => "raise --peck",
        Remedy::DrillHolesOnly => "pick the holes with `xform --where` or `xform --select`",
        Remedy::CutAlongPaths => "leave out --drill to cut along the paths",
        Remedy::DrillOneSize => {
            "pick one size with `xform --where` or `xform --select`, or give --tool-diameter if \
             these are pilot holes"
        }
        Remedy::UseSmallerDrill => "take a smaller drill, and lower --tool-diameter",
        Remedy::LowerLead => "lower --lead, or check --side",
        Remedy::PostWithoutLead => "close it, or post it apart without --lead",
        Remedy::PostInOneDialect => "post them all with the same --dialect",
        Remedy::PostInOneUnit => "scale its paths with `xform`, and post it with the same --units",
        Remedy::GiveSafeZ => "give --safe-z",
        Remedy::NameTools => "post each with --tool N, and with the same N if the tool stays",
        Remedy::StartSpindleInEach => "post each with --spindle S",

        // Other programs' files.
        Remedy::NameFormat => "give --from",
        Remedy::FilterCsvDirectly => "give it straight to one, or give --from airfoil",
        Remedy::GiveAirfoilOrNameFormat => "give an airfoil table, or --from",
        Remedy::SelectOneFoil => "pick one with `xform --select`",
        Remedy::TakeAllLayers => "leave out --layer",
        Remedy::KeepDoubles => "--join 0 keeps all",
        Remedy::KeepPiecesApart => "--join 0 keeps them apart",
        Remedy::NameLayerOfPoints => "to drill the points, name their layer with --layer",
        Remedy::DropOrKeepSheet => "give --sheet drop, or --sheet keep if it is a part",
        Remedy::ChooseDrawingUnit(Some(stated)) => &format!("give --units mm, or --units {stated}"),
        Remedy::ChooseDrawingUnit(None) => "give --units mm if that is meant",
        Remedy::JoinGap { distance } => &format!("--join {distance} closes the gap"),
        Remedy::StateDrawingUnit => "give --units in, or mm",
        Remedy::StatePixelUnit => {
            "if its unit is another, give --units, which is pt for Illustrator"
        }
        Remedy::RaiseSliceSpacing => "give a larger --slice",
        Remedy::LowerPlaneCount => "give fewer --planes",
        Remedy::CheckAxisAndSliceSpacing => "check that z runs along the shape, and --slice",
        Remedy::SettleDirection => {
            "give --direction cw if this is right, or else --direction ccw and `xform --rotate 90`"
        }
        Remedy::MirrorOrKeepSide => {
            "leave out --side, or make the other limb with `xform --mirror x`"
        }
        Remedy::BridgeGaps(widest) => &format!("--join {} bridges the gaps", brief(*widest)),
        Remedy::ImportLimb => "give a smaller --slice, or for a limb give --limb in its place",
        Remedy::ImportSocket => "for a socket, give --limb and --surface inner or outer instead",
        Remedy::GiveMeshUnit => "give --units m, cm, in or mm to settle it",
        Remedy::GiveUpAxis => "give --up with the axis that runs from tip to brim, as in --up -z",
        Remedy::ChooseWall => "give --surface inner for the limb's side, or --surface outer",
        Remedy::TrimScanOrSlice => {
            "trim the scan to one limb in a mesh editor, or give --slice DZ in place of --limb"
        }
        Remedy::AddSpokes => "give more --spokes",
        Remedy::CentreOnAxis { shift } => {
            &format!("centre it first with `xform --translate {shift}`")
        }
        Remedy::MoveAxisOrExportStl => "move the axis with `xform --translate`, or use --to stl",
        Remedy::CheckToneCount => {
            "check --probes and --seconds, and trim any silence from the ends"
        }
        Remedy::CheckToneTiming => "check --seconds, and that the first tone starts the recording",
        Remedy::CheckCalibration => "check --calibrate",

        // Checking a program.
        Remedy::RiseOrPlaceStock => {
            "rise first or feed, or give --top or --edges if there is no stock there"
        }
        Remedy::GiveToolRadius => "give --radius R, or --radius N=R for each tool",
        Remedy::GiveTopOrLaser => "give --top, or --laser",
        Remedy::NameController => "give --dialect to hold it to your controller's rule",
        Remedy::CheckSideOfPart => {
            "check the side and the depth of the cut, or give --side inside for holes in a sheet"
        }
        Remedy::CheckPathOrAllowRelief => {
            "check its radius and its path, or give --relief if that is a dogbone"
        }
        Remedy::CutOrAllowUncut => "check the radius and the depth, or allow it with --uncut",
        Remedy::StateProofUnits => "give --units in, or --units mm if that is meant",
        Remedy::ProveAsRotary => "for a carving, give --rotary, and its sections as the part",
        Remedy::CheckSenseOfRotary => {
            "check the radius and --reverse-a, and that --tol covers those of `carve` and \
             `post-gcode`"
        }
        Remedy::FinishOrAllowThickness => {
            "use a smaller ball or pitch there, or allow that much with --uncut"
        }

        // A hot wire.
        Remedy::WidenOrLowerKerf => "widen the hollow there, or give a smaller --kerf",
        Remedy::NameWireAxes => "name the machine's own with --axes",
        Remedy::CheckTowersAndKerf => {
            "check that the sections, --towers and --radius are those that it was made for"
        }
        Remedy::CheckTowersOrAllowThickness => {
            "check the sections and --towers, or allow more foam to be left with --uncut"
        }

        // Sending.
        Remedy::SendAsMarlin => "if it is, give --protocol marlin",
        Remedy::MendOrSendAsMarlin => {
            return format!("{cause}, or give --protocol marlin if it is for Marlin");
        }
        Remedy::ShortenLine => "shorten it, or see --max-line",
        Remedy::RemakeOrSendFragment => "make it again, or give --fragment",
        Remedy::PostForFanuc => "post with --dialect fanuc",
        Remedy::PostForMarlin => "post with --dialect marlin",
        Remedy::PostForMarlinOrRebuildFirmware => {
            "post with --dialect marlin, or build the firmware with that command"
        }
        Remedy::EndAsMarlinDoes => "end in M400, as --dialect marlin does",
        Remedy::StartControlReading => "start it reading, or give --start now if it is already",
        Remedy::CheckCableOrRaiseTimeout => {
            "check the cable, or raise --timeout if the controller waits here"
        }
        Remedy::CheckCableAndBaud => "check the cable and --baud",
        Remedy::CheckConnection => {
            "check the cable, the power, --protocol and --baud, or give --reset after a limit alarm"
        }
        Remedy::CheckPort => {
            "check its name with --list-ports, that you may use it (the dialout group), and that \
             no other program has it"
        }
        Remedy::HomeOrReset => "home it with $H before any G-code, or unlock it with --reset",
        Remedy::WaitOrReset => "let it finish, or stop it with --reset",
        Remedy::ResumeAt(line) => &format!("to go on, give --resume {line}"),
        Remedy::StopToSetZ(line) => {
            &format!("if its length differs, stop here, set Z, and give --resume {line}")
        }
    };
    format!("{cause}; {words}")
}

fn column_choices(choices: &[(String, &str)]) -> String {
    let mut options = Vec::new();
    for (list, when) in choices {
        options.push(format!("--columns {list} {when}"));
    }
    format!("give {}", options.join(", or "))
}
