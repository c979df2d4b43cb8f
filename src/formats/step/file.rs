//! A file as it is written: its numbered entities, and the part and the units that hold them.

use std::fmt::{Display, Write};

use super::syntax::{Id, Knots, Real, Text, list};
use crate::formats::Unit;
use crate::geometry::DVec3;

/// Points nearer than this many millimetres are to be taken for one. Ours meet exactly.
const UNCERTAINTY: f64 = 1e-6;

/// The time is fixed, so that the same curves give the same bytes.
const HEADER: &str = "\
ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','1970-01-01T00:00:00',(''),(''),'fairline','fairline','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;
";

const FOOTER: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

pub(super) struct File {
    text: String,
    count: usize,
}

impl File {
    pub(super) fn new() -> Self {
        Self {
            text: HEADER.to_owned(),
            count: 0,
        }
    }

    pub(super) fn add(&mut self, entity: impl Display) -> Id {
        self.count += 1;
        let id = Id(self.count);
        _ = writeln!(self.text, "{id}={entity};");
        id
    }

    pub(super) fn point(&mut self, point: DVec3) -> Id {
        self.named_point("", point)
    }

    pub(super) fn named_point(&mut self, name: &str, point: DVec3) -> Id {
        let [x, y, z] = point.to_array().map(Real);
        self.add(format_args!(
            "CARTESIAN_POINT({},({x},{y},{z}))",
            Text(name)
        ))
    }

    pub(super) fn direction(&mut self, direction: DVec3) -> Id {
        let [x, y, z] = direction.to_array().map(Real);
        self.add(format_args!("DIRECTION('',({x},{y},{z}))"))
    }

    /// A frame at a point, with its z and its x axis.
    pub(super) fn placement(&mut self, origin: DVec3, z_axis: DVec3, x_axis: DVec3) -> Id {
        let origin = self.point(origin);
        let [z_axis, x_axis] = [z_axis, x_axis].map(|axis| self.direction(axis));
        self.add(format_args!(
            "AXIS2_PLACEMENT_3D('',{origin},{z_axis},{x_axis})"
        ))
    }

    pub(super) fn cubic_spline(&mut self, control_points: &[Id], knots: Knots) -> Id {
        self.add(format_args!(
            "B_SPLINE_CURVE_WITH_KNOTS('',3,\n{},\n.UNSPECIFIED.,.F.,.U.,\n{},\n{},.UNSPECIFIED.)",
            list(control_points),
            knots.multiplicities(),
            knots.list()
        ))
    }

    /// Ends the file with a part whose shape is one `item`, in the named kind of representation.
    pub(super) fn finish(mut self, representation: &str, item: Id, unit: Unit) -> String {
        let context = self.context(unit);
        let origin = self.placement(DVec3::ZERO, DVec3::Z, DVec3::X);
        let shape = self.add(format!("{representation}('',({origin},{item}),{context})"));
        let part = self.part();
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({part},{shape})"));
        self.text + FOOTER
    }

    fn part(&mut self) -> Id {
        let field =
            self.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,\
             {field})"
        ));
        let context = self.add(format!("PRODUCT_CONTEXT('',{field},'mechanical')"));
        let product = self.add(format!("PRODUCT('part','part','',({context}))"));
        self.add(format!(
            "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"
        ));
        let version = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!(
            "PRODUCT_DEFINITION_CONTEXT('part definition',{field},'design')"
        ));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{version},{stage})"));
        self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"))
    }

    fn context(&mut self, unit: Unit) -> Id {
        let length = self.length_unit(unit);
        let angle = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        let solid_angle = self.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
        let uncertainty = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},\
             'distance_accuracy_value','')",
            Real(UNCERTAINTY / unit.millimetres)
        ));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)\n\
             GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle}))\n\
             REPRESENTATION_CONTEXT('',''))"
        ))
    }

    fn length_unit(&mut self, unit: Unit) -> Id {
        let name = match Unit::name_of(unit.millimetres).unwrap_or("") {
            "mm" => return self.metres(".MILLI."),
            "cm" => return self.metres(".CENTI."),
            "m" => return self.metres("$"),
            "in" => "INCH",
            "ft" => "FOOT",
            other => other,
        };
        let millimetre = self.metres(".MILLI.");
        let size = self.add(format!(
            "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre})",
            Real(unit.millimetres)
        ));
        let dimension = self.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
        self.add(format!(
            "(CONVERSION_BASED_UNIT('{name}',{size})LENGTH_UNIT()NAMED_UNIT({dimension}))"
        ))
    }

    fn metres(&mut self, prefix: &str) -> Id {
        self.add(format!(
            "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))"
        ))
    }
}
