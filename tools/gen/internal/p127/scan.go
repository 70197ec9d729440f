package p127

import (
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// writeScans emits kernel.Scan with one index for AVX2, and with one for each
// lane for AVX2 and AVX-512. Their loops depend on the lengths alone.
func writeScans() {
	c := newAMD64()
	c.scanAVX2("scanAVX2", c.VPBROADCASTQ, reg.Y4, reg.Y5)
	c.scanAVX2("scanLanesAVX2", func(operands ...operand.Op) { c.VMOVDQU(operands[0], operands[1]) }, reg.Y4, reg.Y5, reg.Y6, reg.Y7, reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13)
	c.scanAVX512()
	output.WriteAMD64(c.Context, target.KernelDir, "scan", "kernel")
}

// scanAVX2 takes a column as wide as the sums.
func (c amd64) scanAVX2(name string, loadIndexes func(...operand.Op), sums ...reg.Register) {
	index, number, minusOne, mask := reg.Y0, reg.Y1, reg.Y2, reg.Y3
	c.scan(name, 4*len(sums), func(indexes operand.Mem) {
		loadIndexes(indexes, index)
		c.VPCMPEQQ(minusOne, minusOne, minusOne)
	}, func() {
		for _, r := range append(sums, number) {
			c.VPXOR(r, r, r)
		}
	}, func(entry operand.Mem) {
		c.VPCMPEQQ(index, number, mask)
		c.VPSUBQ(minusOne, number, number)
		for i, sum := range sums {
			c.VBLENDVPD(mask, entry.Offset(32*i), sum, sum)
		}
	}, func(dst operand.Mem) {
		for i, sum := range sums {
			c.VMOVDQU(sum, dst.Offset(32*i))
		}
	})
}

func (c amd64) scanAVX512() {
	// The load is not masked, so that it cannot skip an entry that no lane wants.
	indexes, numbers, minusOnes, words := reg.Z0, reg.Z1, reg.Z2, reg.Z3
	limbs := []reg.Register{reg.Z4, reg.Z5, reg.Z6}
	c.scan("scanAVX512", ifma.words(), func(from operand.Mem) {
		c.VMOVDQU64(from, indexes)
		c.VPTERNLOGQ(operand.U8(0xff), indexes, indexes, minusOnes)
	}, func() {
		for _, r := range append(limbs, numbers) {
			c.VPXORQ(r, r, r)
		}
	}, func(entry operand.Mem) {
		c.VPCMPEQQ(indexes, numbers, reg.K1)
		c.VPSUBQ(minusOnes, numbers, numbers)
		for i, limb := range limbs {
			c.VMOVDQU64(entry.Offset(64*i), words)
			c.VPBLENDMQ(words, limb, reg.K1, limb)
		}
	}, func(dst operand.Mem) {
		for i, limb := range limbs {
			c.VMOVDQU64(limb, dst.Offset(64*i))
		}
	})
}

// scan emits a loop over columns of some words, around one over the entries.
func (c amd64) scan(name string, words int, setUp func(indexes operand.Mem), beginColumn func(), visit, endColumn func(at operand.Mem)) {
	dst, table, stride, end, columns, entry := reg.RDI, reg.RSI, reg.RBX, reg.RDX, reg.RCX, reg.RAX
	c.begin(name, "(dst, table, indexes []uint64)", nil)
	c.Load(c.Param("dst").Base(), dst)
	c.Load(c.Param("dst").Len(), columns)
	c.Load(c.Param("table").Base(), table)
	c.Load(c.Param("table").Len(), end)
	c.Load(c.Param("indexes").Base(), entry)
	setUp(operand.Mem{Base: entry})
	c.LEAQ(operand.Mem{Base: table, Index: end, Scale: 8}, end)
	c.MOVQ(columns, stride)
	c.SHLQ(operand.U8(3), stride)

	c.Label("column")
	beginColumn()
	c.MOVQ(table, entry)
	c.Label("entry")
	for range 8 {
		visit(operand.Mem{Base: entry})
		c.ADDQ(stride, entry)
	}
	c.CMPQ(entry, end)
	c.JB(operand.LabelRef("entry"))
	endColumn(operand.Mem{Base: dst})
	c.ADDQ(operand.U32(8*words), dst)
	c.ADDQ(operand.U32(8*words), table)
	c.SUBQ(operand.U8(words), columns)
	c.JNZ(operand.LabelRef("column"))
	c.VZEROUPPER()
	c.RET()
}
