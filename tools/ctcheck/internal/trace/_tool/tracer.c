// A valgrind tool that writes the jumps, addresses and division operands of
// one thread between two marker functions, in the form of ../event.go.
//
// "lackey --trace-mem=yes" sees the same jumps and addresses, but makes a
// system call for each line from the start of the process.

#include "pub_tool_basics.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_machine.h"
#include "pub_tool_options.h"
#include "pub_tool_tooliface.h"

#include "libvex_guest_amd64.h"

enum { ACCESS = 0, DIVISION = 1, CAPACITY = 4096 };

static struct { UInt pc, target; ULong value; } events[CAPACITY];
static Int used;

static Long begin, end, output;
static ThreadId running, traced; // no thread has the number 0

static void flush(void) {
	const HChar *next = (const HChar *)events;
	for (Int left = used * sizeof events[0]; left > 0;) {
		Int written = VG_(write)(output, next, left);
		if (written <= 0) VG_(exit)(2);
		next += written, left -= written;
	}
	used = 0;
}

static void record(ULong pc, ULong target, ULong value) {
	if (running != traced) return;
	events[used].pc = pc, events[used].target = target, events[used].value = value;
	if (++used == CAPACITY) flush();
}

static void jump(ULong pc, ULong next, ULong target, ULong ax) {
	if (target == next) return;
	if (target == begin) traced = running;
	record(pc, target, ax);
	if (target == end) flush(), traced = 0;
}

static void enter_thread(ThreadId thread, ULong blocks) { running = thread; }

static IRExpr *word(ULong x) { return IRExpr_Const(IRConst_U64(x)); }

static IRExpr *temporary(IRSB *out, IRExpr *e) {
	IRTemp t = newIRTemp(out->tyenv, Ity_I64);
	addStmtToIRSB(out, IRStmt_WrTmp(t, e));
	return IRExpr_RdTmp(t);
}

static void call(IRSB *out, const HChar *name, void *f, IRExpr **args, IRExpr *guard) {
	IRDirty *d = unsafeIRDirty_0_N(0, name, VG_(fnptr_to_fnentry)(f), args);
	if (guard) d->guard = guard;
	addStmtToIRSB(out, IRStmt_Dirty(d));
}

static void add_access(IRSB *out, Addr pc, IRExpr *address, IRExpr *guard) {
	call(out, "record", record, mkIRExprVec_3(word(pc), word(ACCESS), address), guard);
}

static void add_jump(IRSB *out, Addr pc, Addr next, IRExpr *target, IRExpr *guard) {
	IRExpr *ax = temporary(out, IRExpr_Get(offsetof(VexGuestAMD64State, guest_RAX), Ity_I64));
	call(out, "jump", jump, mkIRExprVec_4(word(pc), word(next), target, ax), guard);
}

static void add_operand(IRSB *out, Addr pc, IRExpr *x) {
	switch (typeOfIRExpr(out->tyenv, x)) {
	case Ity_I128:
		add_operand(out, pc, temporary(out, IRExpr_Unop(Iop_128HIto64, x)));
		x = temporary(out, IRExpr_Unop(Iop_128to64, x));
		break;
	case Ity_I32:
		x = temporary(out, IRExpr_Unop(Iop_32Uto64, x));
		break;
	default:
		break;
	}
	call(out, "record", record, mkIRExprVec_3(word(pc), word(DIVISION), x), NULL);
}

static void add_expression(IRSB *out, Addr pc, IRExpr *e) {
	if (e->tag == Iex_Load) add_access(out, pc, e->Iex.Load.addr, NULL);
	if (e->tag != Iex_Binop) return;
	switch (e->Iex.Binop.op) {
	case Iop_DivModU128to64:
	case Iop_DivModS128to64:
	case Iop_DivModU64to32:
	case Iop_DivModS64to32:
		add_operand(out, pc, e->Iex.Binop.arg1);
		add_operand(out, pc, e->Iex.Binop.arg2);
		break;
	default:
		break;
	}
}

static IRSB *instrument(VgCallbackClosure *closure, IRSB *in, const VexGuestLayout *layout,
		const VexGuestExtents *extents, const VexArchInfo *arch, IRType guest, IRType host) {
	IRSB *out = deepCopyIRSBExceptStmts(in);
	Addr pc = 0, next = 0;
	for (Int i = 0; i < in->stmts_used; i++) {
		IRStmt *s = in->stmts[i];
		if (pc || s->tag == Ist_IMark) switch (s->tag) {
		case Ist_IMark:
			tl_assert(!pc || s->Ist.IMark.addr == next); // see configure
			pc = s->Ist.IMark.addr, next = pc + s->Ist.IMark.len;
			break;
		case Ist_WrTmp:
			add_expression(out, pc, s->Ist.WrTmp.data);
			break;
		case Ist_Store:
			add_access(out, pc, s->Ist.Store.addr, NULL);
			break;
		case Ist_LoadG:
			add_access(out, pc, s->Ist.LoadG.details->addr, s->Ist.LoadG.details->guard);
			break;
		case Ist_StoreG:
			add_access(out, pc, s->Ist.StoreG.details->addr, s->Ist.StoreG.details->guard);
			break;
		case Ist_CAS:
			add_access(out, pc, s->Ist.CAS.details->addr, NULL);
			break;
		case Ist_Dirty:
			if (s->Ist.Dirty.details->mFx != Ifx_None)
				add_access(out, pc, s->Ist.Dirty.details->mAddr, s->Ist.Dirty.details->guard);
			break;
		case Ist_Exit:
			add_jump(out, pc, next, IRExpr_Const(s->Ist.Exit.dst), s->Ist.Exit.guard);
			break;
		default:
			break;
		}
		addStmtToIRSB(out, s);
	}
	add_jump(out, pc, next, in->next, NULL);
	return out;
}

static Bool option(const HChar *arg) {
	return VG_BHEX_CLO(arg, "--begin", begin, 2, 0xffffffff) ||
		VG_BHEX_CLO(arg, "--end", end, 2, 0xffffffff) ||
		VG_INT_CLO(arg, "--output-fd", output);
}

static void usage(void) { VG_(printf)("    --begin=ADDRESS --end=ADDRESS --output-fd=NUMBER\n"); }

// Blocks must be straight runs of code, so that no jump is folded away. The
// optimiser is off because it drops a load whose value is not used.
static void configure(void) {
	VG_(clo_vex_control).iropt_level = 0;
	VG_(clo_vex_control).guest_chase = False;
	VG_(clo_vex_control).iropt_unroll_thresh = 0;
}

static void finish(Int status) { flush(); }

static void start(void) {
	VG_(details_name)("tracer");
	VG_(details_version)(NULL);
	VG_(details_description)("jumps and addresses between two markers");
	VG_(details_copyright_author)("Part of etajac.");
	VG_(details_bug_reports_to)("the etajac project");
	VG_(details_avg_translation_sizeB)(600);
	VG_(basic_tool_funcs)(configure, instrument, finish);
	VG_(needs_command_line_options)(option, usage, usage);
	VG_(track_start_client_code)(enter_thread);
}

VG_DETERMINE_INTERFACE_VERSION(start)
