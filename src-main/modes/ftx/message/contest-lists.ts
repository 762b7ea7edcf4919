// The abbreviations of the contest messages, in the order of WSJT-X 3.0.1. The first of each list is sent as 1.

const words = (list: string): readonly string[] => list.trim().split(/\s+/);

export const FIELD_DAY_SECTIONS: readonly string[] = words(`
  AB AK AL AR AZ BC CO CT DE EB EMA ENY EPA EWA GA GH IA ID IL IN KS KY LA LAX NS MB MDC ME MI MN MO MS MT NC ND NE
  NFL NH NL NLI NM NNJ NNY TER NTX NV OH OK ONE ONN ONS OR ORG PAC PR QC RI SB SC SCV SD SDG SF SFL SJV SK SNJ STX SV
  TN UT VA VI VT WCF WI WMA WNY WPA WTX WV WWA WY DX PE NB
`);

export const ROUNDUP_MULTIPLIERS: readonly string[] = [
  ...words(`
  AL AK AZ AR CA CO CT DE FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC ND OH OK OR PA
  RI SC SD TN TX UT VT VA WA WV WI WY NB NS QC ON MB SK AB BC NWT NF LB NU YT PEI DC DR FR GD GR OV ZH ZL
`),
  ...Array.from({ length: 99 }, (_, index) => `X${String(index + 1).padStart(2, '0')}`),
];
