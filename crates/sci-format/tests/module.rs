//! One draft goes through every layout, and reads back as the same script.

use sci_format::flow::Flow;
use sci_format::module::{
    Cell, Datum, Draft, DraftObject, Export, INFO_CLASS, Layout, Module, NO_CLASS, Reference,
    ScriptFormat, Written,
};
use sci_format::profile::{Target, fixed};

/// `lofsa`, `ret`; then a routine that pushes on one path only: `bnt`, `push0`, `toss`, `ret`.
const CODE: [u8; 9] = [0x72, 0, 0, 0x48, 0x31, 2, 0x76, 0x3a, 0x48];

fn draft(format: ScriptFormat) -> Draft<'static> {
    let fields = format.object_fields();
    let mut values = vec![Cell::Number(0); fields.name + 1];
    values[fields.class_number] = Cell::Number(5);
    values[fields.superclass] = Cell::Number(NO_CLASS);
    values[fields.info] = Cell::Number(INFO_CLASS);
    values[fields.name] = Cell::Address(Reference::String(1));
    let mut draft = Draft::default();
    draft.objects.push(DraftObject {
        selectors: (0..values.len() as u16).collect(),
        values,
        methods: vec![(42, 0)],
    });
    draft.exports = vec![Some(Reference::Object(0)), None, Some(Reference::Code(4))];
    draft.code = &CODE;
    draft.operands = vec![(0, Reference::String(0))];
    draft.strings = vec![b"hello", b"Thing"];
    draft.variables = vec![Cell::Number(7), Cell::Number(8)];
    draft
}

fn written(target: Target) -> (ScriptFormat, Written) {
    let format = target.profile().scripts;
    (format, draft(format).write(format).unwrap())
}

#[test]
fn every_layout_reads_back() {
    for &target in Target::ALL {
        let (format, written) = written(target);
        let (start, object) = (written.code_start, written.objects[0]);
        let module = Module::read(format, written.script, written.heap).unwrap();
        let exports = [
            Export::Data(object),
            Export::Gap,
            Export::Routine(start + 4),
        ];
        assert_eq!(module.exports, exports, "{target}");
        let class = module.object_named(b"Thing").unwrap();
        assert_eq!((class.species, class.superclass), (5, NO_CLASS));
        assert_eq!(
            (class.methods[0].selector, class.methods[0].address),
            (42, start)
        );
        let name_at = object + 2 * format.object_fields().name as u16;
        assert_eq!(module.relocations, [name_at], "{target}");
        let text = module.data_operand(start, module.instruction_at(start).unwrap());
        assert_eq!(
            module.datum_at(text.unwrap()),
            Some(Datum::String(b"hello"))
        );
        let is_zeroed = format.layout == Layout::CountAndBlocks;
        assert_eq!(
            module.initial_values(),
            if is_zeroed { [0, 0] } else { [7, 8] }
        );
    }
}

#[test]
fn a_truncated_script_or_heap_is_an_error() {
    for &target in Target::ALL {
        let (format, Written { script, heap, .. }) = written(target);
        for length in 0..script.len() {
            let cut = script[..length].to_vec();
            assert!(
                Module::read(format, cut, heap.clone()).is_err(),
                "{target} {length}"
            );
        }
        for length in 0..heap.as_ref().map_or(0, Vec::len) {
            let cut = heap.as_ref().map(|heap| heap[..length].to_vec());
            assert!(
                Module::read(format, script.clone(), cut).is_err(),
                "{length}"
            );
        }
    }
}

#[test]
fn a_script_past_64_kb_is_refused_with_its_size() {
    for &target in Target::ALL {
        let format = target.profile().scripts;
        let mut draft = draft(format);
        draft.variables = vec![Cell::Number(0); 33_000];
        assert!(draft.write(format).unwrap_err().size > 66_000, "{target}");
    }
}

#[test]
fn flow_gives_depths_and_blocks() {
    let (format, written) = written(Target::Sci0);
    let module = Module::read(format, written.script, None).unwrap();
    let flow = Flow::of(&module, None, written.code_start + 4);
    let depths: Vec<u16> = flow.stacks.iter().flatten().map(|it| it.depth).collect();
    assert_eq!(depths, [0, 0, 1, 0]);
    assert_eq!(flow.blocks(), [vec![0], vec![1, 2], vec![3]]);
}

#[test]
fn fixed_selectors_move_between_generations() {
    let number = |target: Target, selector| target.profile().selectors.number(selector);
    assert_eq!(number(Target::Sci0, fixed::PLAY), 42);
    assert_eq!(number(Target::Sci0Early, fixed::PLAY), 84);
    assert_eq!(number(Target::Sci11, fixed::PLAY), 39);
    assert_eq!(number(Target::Sci01, fixed::HANDLE), 44);
    assert_eq!(number(Target::Sci1Ega, fixed::NODE_PTR), 44);
    assert_eq!(number(Target::Sci11, fixed::VANISHING_Y), 108);
    assert_eq!(number(Target::Sci11, fixed::SUPER), 4102);
    assert!(!Target::Sci11.profile().selectors.has(fixed::SPECIES));
}
