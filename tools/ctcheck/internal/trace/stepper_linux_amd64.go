package trace

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sys/unix"
)

// Stepper traces by stepping the real CPU with ptrace, so it reaches
// AVX-512. It is far slower than Valgrind. It needs GNU objdump,
// and sees only the program's first thread.
type Stepper struct{}

// Run implements Tracer.
func (Stepper) Run(p *Program, args []string, consume func([]Event) error) ([]byte, error) {
	listing, err := disassemble(p)
	if err != nil {
		return nil, err
	}
	output, err := os.CreateTemp("", "stepper")
	if err != nil {
		return nil, err
	}
	defer func() { _, _ = output.Close(), os.Remove(output.Name()) }()
	cmd := exec.Command(p.Path, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = environment(""), output, os.Stderr
	cmd.SysProcAttr = &unix.SysProcAttr{Ptrace: true, Pdeathsig: unix.SIGKILL}

	result := make(chan error)
	go func() {
		runtime.LockOSThread() // for good: the thread's affinity changes
		if err := errors.Join(stayOnOneCPU(), cmd.Start()); err != nil {
			result <- err
			return
		}
		c := &child{program: p, pid: cmd.Process.Pid, listing: listing, strides: map[uint32][]*instruction{}}
		err := c.follow(consume)
		if !c.exited {
			_, _ = cmd.Process.Kill(), cmd.Wait()
		}
		result <- err
	}()
	if err := <-result; err != nil {
		return nil, err
	}
	return os.ReadFile(output.Name())
}

// stayOnOneCPU pins this thread and its children, since a step costs several
// times as much when it wakes another CPU.
func stayOnOneCPU() error {
	var allowed, one unix.CPUSet
	if err := unix.SchedGetaffinity(0, &allowed); err != nil {
		return err
	}
	var cpus []int
	for cpu := 0; len(cpus) < allowed.Count(); cpu++ {
		if allowed.IsSet(cpu) {
			cpus = append(cpus, cpu)
		}
	}
	one.Set(cpus[int(nextCPU.Add(1))%len(cpus)])
	return unix.SchedSetaffinity(0, &one)
}

var nextCPU atomic.Int32

type child struct {
	program *Program
	pid     int
	exited  bool
	regs    unix.PtraceRegs
	listing disassembly
	strides map[uint32][]*instruction
}

// follow runs at full speed to each begin marker, and steps from there.
func (c *child) follow(consume func([]Event) error) error {
	if _, err := c.wait(); err != nil {
		return err
	}
	for {
		if err := c.runTo(c.program.begin); err != nil || c.exited {
			return err
		}
		if err := c.stepToEnd(consume); err != nil {
			return err
		}
	}
}

// runTo runs to a breakpoint at pc. Another thread that met it would end the program.
func (c *child) runTo(pc uint32) error {
	const breakpoint = 0xcc
	var original [8]byte
	if _, err := unix.PtracePeekText(c.pid, uintptr(pc&^7), original[:]); err != nil {
		return err
	}
	poke := func(word [8]byte) error {
		return c.ptrace(unix.PTRACE_POKETEXT, uintptr(pc&^7), uintptr(binary.LittleEndian.Uint64(word[:])))
	}
	patched := original
	patched[pc&7] = breakpoint
	if err := poke(patched); err != nil {
		return err
	}
	if err := c.resume(unix.PTRACE_CONT); err != nil || c.exited {
		return err
	}
	if c.regs.Rip--; c.regs.Rip != uint64(pc) {
		return fmt.Errorf("a stray trap at %#x", c.regs.Rip)
	}
	return errors.Join(poke(original), unix.PtraceSetRegs(c.pid, &c.regs))
}

func (c *child) ptrace(request, address, data uintptr) error {
	if _, _, errno := unix.RawSyscall6(unix.SYS_PTRACE, request, uintptr(c.pid), address, data, 0, 0); errno != 0 {
		return fmt.Errorf("ptrace: %w", errno)
	}
	return nil
}

func (c *child) stepToEnd(consume func([]Event) error) (err error) {
	events := []Event{{Target: c.program.begin}}
	for c.regs.Rip != uint64(c.program.end) {
		if events, err = c.step(events); err != nil {
			return err
		}
		if c.exited {
			return errors.New("the program ended inside a trace")
		}
		if len(events) >= batchSize {
			if err := consume(events); err != nil {
				return err
			}
			events = events[:0]
		}
	}
	return consume(events)
}

// step runs one stride and appends its events.
func (c *child) step(events []Event) (_ []Event, err error) {
	r, pc := &c.regs, uint32(c.regs.Rip)
	stride := c.strides[pc]
	if r.Rip >= uint64(c.program.textEnd) {
		stride = []*instruction{{pc: pc}} // the kernel's clock, where every step counts as a jump
	} else if stride == nil {
		// The other threads run the runtime, so it gets no breakpoints that it can do without.
		if stride = c.listing.stride(pc); strings.Contains(c.program.place(pc).Function, "runtime") {
			stride = stride[:1]
		}
		c.strides[pc] = stride
	}
	last := stride[len(stride)-1]
	if last.refusal != "" {
		return nil, fmt.Errorf("cannot trace %v: %s", c.program.place(pc), last.refusal)
	}
	values := registers{r.Rax, r.Rcx, r.Rdx, r.Rbx, r.Rsp, r.Rbp, r.Rsi, r.Rdi, r.R8, r.R9, r.R10, r.R11, r.R12, r.R13, r.R14, r.R15}
	for _, in := range stride {
		events = in.observe(events, &values)
	}
	if len(stride) > 1 || last.repeats {
		return events, c.runTo(last.next)
	}
	if err = c.resume(unix.PTRACE_SINGLESTEP); r.Rip != uint64(last.next) {
		events = append(events, Event{pc, uint32(r.Rip), r.Rax})
	}
	return events, err
}

// resume runs to the next trap and reads the registers. It passes on any other signal.
func (c *child) resume(request uintptr) error {
	for signal := unix.Signal(0); signal != unix.SIGTRAP; {
		err := c.ptrace(request, 0, uintptr(signal))
		if err != nil {
			return err
		}
		if signal, err = c.wait(); err != nil || c.exited {
			return err
		}
	}
	return unix.PtraceGetRegs(c.pid, &c.regs)
}

func (c *child) wait() (unix.Signal, error) {
	var status unix.WaitStatus
	_, err := unix.Wait4(c.pid, &status, 0, nil)
	for errors.Is(err, unix.EINTR) {
		_, err = unix.Wait4(c.pid, &status, 0, nil)
	}
	if err != nil || status.Stopped() {
		return status.StopSignal(), err
	}
	if c.exited = true; status != 0 {
		return 0, fmt.Errorf("the program failed with wait status %#x", uint32(status))
	}
	return 0, nil
}

// widen enlarges a pipe if it can, so that its two ends take turns less often.
func widen(pipe *os.File) { _, _ = unix.FcntlInt(pipe.Fd(), unix.F_SETPIPE_SZ, 1<<20) }
