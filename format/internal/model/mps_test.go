package model

// mpsHead has four lines.
const mpsHead = "ROWS\n N c\n G r\nCOLUMNS\n"

var mpsCases = [][2]string{
	{"NAME a b\nOBJSENSE\n MAX\n" + mpsHead + " x c 1.5D1 r -.1\n y r 2/3\nRHS\n b c 7 r 1e-2\nENDATA",
		"max 15x -7; r: -1/10x 2/3y[1/100,]; x[0,]; y[0,]"},
	{"objsense maximize\nobjname d\nrows\nn c\nn d\ncolumns\nRHS c 1 d 2\nrhs\nendata\n", "max 2RHS; c: 1RHS[,]; RHS[0,]; warning 4"},
	{"ROWS\n L l\n G g\n E e\n E f\n L i\nCOLUMNS\nRHS\n l 5 g 5\n e 5 f 5\nRANGES\n l -2 g -2\n e 2 f -2\n i inf\nENDATA",
		"min ; l: [3,5]; g: [5,7]; e: [5,7]; f: [3,5]; i: [,0]"},
	{mpsHead + " m 'MARKER' 'INTORG'\n x c 1\n y c 1\n m 'MARKER' 'INTEND'\n z c 1\nBOUNDS\n LO b y 2\n UP b z -1\nENDATA",
		"min 1x 1y 1z; r: [0,]; x![0,1]; y![2,]; z[,-1]; warning 6; warning 12"},
	{mpsHead + " x c 1\n y c 1\n z c 1\nBOUNDS\n UP x -1\n LO x 0\n MI y\n UI y 3\n BV z 1\nENDATA", "min 1x 1y 1z; r: [0,]; x[0,-1]; y![,3]; z![0,1]"},
	{mpsHead + " x c 1\n y c 1\nBOUNDS\n FR b x\n FX b y 2\n PL b y\n LI b z -1e30\n UP other x 1\nENDATA",
		"min 1x 1y; r: [0,]; x[,]; y[2,]; z![,]; warning 10; warning 11; warning 11; warning 12"},
	{mpsHead + " x r 1 r 2 $ note\n y r 1 * note\n* note\n y r -1\nQUADOBJ\nSOS\nENDATA\nnotes", "min ; r: 3x[0,]; x[0,]; y[0,]; warning 12; warning 3; warning 3"},
	{"ROWS\n N  COST\n L  ROW 1\nCOLUMNS\n    COL 1     COST                1.\n              ROW 1               2.\nRHS\n" +
		"              ROW 1               4.\nBOUNDS\n FR BND 1     COL 1\nENDATA", "min 1COL 1; ROW 1: 2COL 1[,4]; COL 1[,]"},
	{"ROWS\n N *c*\nCOLUMNS\n x *c* 1\n $y *c* 2\nBOUNDS\n UP b $y 1\nENDATA", "min 1x 2$y; x[0,]; $y[0,1]"},
	{"", "f:1:1: not an MPS file"},
	{"Dear reader,\n", "f:1:1: not an MPS file"},
	{"NAME\nENDATA\n", "f:2:1: not an MPS model"},
	{mpsHead + " x c 1\n", "f:5:1: the file is cut off"},
	{mpsHead + " x q 1\nENDATA", "f:5:4: the row 'q' is not declared"},
	{mpsHead + " x c 1,5\nENDATA", "f:5:6: '1,5' is not a number"},
	{mpsHead + " x c 1 r\nENDATA", "f:5:2: expected a name, then"},
	{mpsHead + " x c 1 r 1 c 1\nENDATA", "f:5:2: expected a name, then"},
	{mpsHead + " x c inf\nENDATA", "f:5:6: only a bound"},
	{mpsHead + "RHS\n b r 1e30\nENDATA", "f:6:6: 'r' cannot be at least +infinity"},
	{mpsHead + "WEIGHTS\nENDATA", "f:5:1: unknown section 'WEIGHTS'"},
	{mpsHead + " x c 1\nQMATRIX\n x x 1\nENDATA", "f:7:2: quadratic terms"},
	{mpsHead + " x c 1\nENDATA\nNAME q\nQUADOBJ\n x x 1\nENDATA", "f:9:2: quadratic terms"},
	{mpsHead + "x c 5 r 1\nSOS c 1 r 1\nRHS\nENDATA", "f:6:1: 'SOS' may start a section"},
	{mpsHead + " x c 1\nQSECTION c\nENDATA", "min 1x; r: [0,]; x[0,]"},
	{mpsHead + " x c 1\nINDICATORS\n IF r x 1\nENDATA", "f:7:9: 'x' guards an indicator row, so it must be binary"},
	{mpsHead + " S1 s 'MARKER' 'SOSORG'\nENDATA", "f:5:16: the marker 'SOSORG' is not supported"},
	{mpsHead + " x c 1\nBOUNDS\n SC b x 0\nENDATA", "f:7:9: a semi-continuous bound of 0"},
	{"ROWS\n N c\n L c\nENDATA", "f:3:4: the row 'c' is declared twice"},

	// Characters.
	{mpsHead + " x\u00a0 c 1\nENDATA", "f:5:3: a no-break space (U+00A0)"},
	{mpsHead + " x\xa0c\xa01 r 1\nENDATA", "f:5:3: a no-break space (U+00A0)"},
	{mpsHead + " x\x00 c 1\nENDATA", "f:5:3: an invisible character (U+0000)"},
	{mpsHead + " x c −1\nENDATA", "f:5:6: '−1' is not a number; note that the text here holds a typographic minus sign"},
	{mpsHead + " x c 1\nRHS\n b\u200b r 1\nENDATA", "f:7:3: a zero-width space"},
	{"NAME\n OBJSENSE\u00a0MAX\n" + mpsHead + "ENDATA", "f:2:10: a no-break space"},
	{mpsHead + "* a\u00a0note\n a–b c 1\n größe c 1\nENDATA", "min 1a–b 1größe; r: [0,]; a–b[0,]; größe[0,]; warning 6"},
	{mpsHead + " a–b c 1\n a-b r 1\nENDATA", "f:6:2: 'a–b' and 'a-b' may be one column or two"},

	// Words with two roles.
	{mpsHead + " 1 c 1\n x c 1\nBOUNDS\n BV x 1\nENDATA", "f:8:7: '1' may be a column or a value"},
	{mpsHead + " 1 c 1\n x c 1\nBOUNDS\n UP b 1\nENDATA", "f:8:7: '1' may be a column or a value"},
	{mpsHead + " 1 c 1\n 2 c 1\nBOUNDS\n UP 1 2\nENDATA", "min 11 12; r: [0,]; 1[0,2]; 2[0,]"},
	{mpsHead + " 1 c 1\n x c 1\nBOUNDS\n UP x x 4\n FR x 1\nENDATA", "min 11 1x; r: [0,]; 1[,]; x[0,4]"},
	{"ROWS\n G BOUNDS\nCOLUMNS\nRHS\nBOUNDS 5\nENDATA", "min ; BOUNDS: [5,]; format 2"},
	{"OBJNAME\n RHS\nROWS\n N c\n N RHS\nENDATA", "f:2:2: 'RHS' may start a section or name the objective"},
	{mpsHead + "RHS\n a r 2\n b r 5\n c 7\nENDATA", "f:8:2: a line of RHS with no vector's name"},
	{mpsHead + "RHS\n r 2\n b r 5\nENDATA", "f:7:2: a line of RHS with no vector's name"},
	{mpsHead + "RHS\n a r 2\n c 7\n b r 5\nENDATA", "min -7; r: [2,]; warning 8"},

	// What other tools mean.
	{"*SENSE:Maximize\n" + mpsHead + "ENDATA", "min ; r: [0,]; warning 1"},
	{"*SENSE:Maximize\nOBJSENSE MAX\n" + mpsHead + "ENDATA", "max ; r: [0,]"},
	{mpsHead + "RHS\n b r -1e20\nENDATA", "min ; r: [-100000000000000000000,]; warning 6"},
	{mpsHead + "RHS\n b r +-0.5\nENDATA", "min ; r: [-1/2,]; format 2"},

	// Conditions.
	{mpsHead + " x r 2\n b c 1\nBOUNDS\n BV B b\nINDICATORS\n IF r b 0\nENDATA",
		"min 1b; x[0,]; b![0,1]; indicator row r, line 3: (or (>= b 1) (>= (* 2 x) 0)); format 2"},
	{mpsHead + " x c 1\nINDICATORS\n IF c x 1\nENDATA", "f:7:5: 'c' is not an L, G or E row"},
	{mpsHead + " x c 1\nINDICATORS\n IF r x 2\nENDATA", "f:7:9: an indicator's value"},
	{mpsHead + " x c 1\nBOUNDS\n LO b x 2\n SI b x 5\nENDATA",
		"min 1x; r: [0,]; x![0,5]; semi-continuous column x, line 8: (or (and (>= x 0) (<= x 0)) (and (>= x 2) (<= x 5))); format 2"},
	{mpsHead + " x c 1\n S1 c 1\nSOS\n S1 s\n    x 2\n    S1 1\n S2 SOS t 1\n    t x 1\nENDATA",
		"min 1x 1S1; r: [0,]; x[0,]; S1[0,]; SOS1 set s, line 8: (or (and (>= S1 0) (<= S1 0)) (and (>= x 0) (<= x 0))); SOS2 set t, line 11: true; format 2"},
	{mpsHead + " S1 c 1\nSOS\n S1 s\n S1 1\nENDATA", "f:8:2: this line may open a set or add"},
	{mpsHead + " x c 1\n y c 1\nSOS\n S1 SOS s1 1\n    s1 x:2\n    y:1\nENDATA",
		"min 1x 1y; r: [0,]; x[0,]; y[0,]; SOS1 set s1, line 8: (or (and (>= y 0) (<= y 0)) (and (>= x 0) (<= x 0))); format 2"},
	{mpsHead + " x c 1\nSOS\n S1 SOS s1 1\n    s1 x:\nENDATA", "f:8:5: expected S1 or S2"},
	{mpsHead + " x c 1\nSOS\n S2 SOS\n    s2 x 1\nENDATA", "f:8:5: expected S1 or S2"},
	{mpsHead + " x c 1\nSOS\n S1 s\n y 1\nENDATA", "f:8:2: expected S1 or S2"},
	{mpsHead + " x c 1\nENDATA\nSOS\n S1 s\n", "f:8:2: the section SOS comes after ENDATA"},
}
