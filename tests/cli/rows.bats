#!/usr/bin/env bats
# Every row is a loan, or is shown not to be, or stops the import. Each test has a kind of export,
# and then the innocent files that look like it.
# shellcheck disable=SC2016,SC2154 # dollars are money here; rows.bash sets said

load book
load rows

THREE='11=100 12=250 13=80'

@test "a borrower's subtotal under her own id is left out, or stops" {
    local two='11=350 12=80'
    sums "$two" 'day,id,loan,balance~2026-01-05,11,L1,100~2026-02-05,11,L2,250~,11,,350~,,,~2026-01-09,12,L3,80~,12,,80'
    sums "$two" 'id,loan,balance~11,,350~11,L1,100~11,L2,250~12,,80~12,L3,80'
    sums "$two" 'id;loan;balance~11;K1;100,00~11;K2;250,00~11;Yekun;350,00~12;K3;80,00~12;Yekun;80,00'
    sums "$two" 'id,loan,balance~11,L1,100~11,L2,250~11,Subtotal,350~12,L3,80'
    sums "$two" 'id,balance~11,100~11,250~11,350~12,80~Total,430'
    stops 'line 4*--totals groups' 'id,loan,balance~11,L1,100~11,L2,250~11,,350~12,L3,80'
    warns 'counted as a loan*--totals groups' '11=700 12=160' 'id,balance~11,100~11,250~11,350~12,80~12,80'
    stops '--totals groups' 'id,balance~11,1~11,2~11,3~12,4~12,5~12,9~13,6~13,7~13,13'
    reads "$two" 'id,balance~11,100~11,250~11,350~12,80~12,80' --totals groups
    reads '11=700 12=160' 'id,balance~11,100~11,250~11,350~12,80~12,80' --totals none
}

@test "equal loans, and loans that happen to add up, all count" {
    reads '11=200 12=5' 'id,balance~11,100~11,100~12,5'
    reads '11=200 12=160' 'id,loan,balance~11,L1,100~11,L2,100~12,L3,80~12,L4,80'
    reads '11=700 12=160' 'id,loan,balance~11,7001,100~11,7002,250~11,7003,350~12,7004,80~12,7005,80'
    reads '11=200' 'id,loan,note,balance~11,L1,late,100~11,L2,,100'
    reads '11=700 12=80' 'id,kind,balance~11,car,100~11,card,250~11,,350~12,car,80~Total,,780'
    reads '11=100 12=250 13=350' 'id,balance~11,100~12,250~13,350'
    reads '11=100 12=250 13=350' 'name,id,balance~Ana,11,100~Bo,12,250~Total Tools Ltd,13,350'
    reads 'Acme=2 Total Energies=2' 'id,balance~Acme,2~Total Energies,2'
}

@test "subtotals by branch and page, and sums carried forward, in any language" {
    reads "$THREE" 'branch,id,balance~N,11,100~N,12,250~N Total,,350~S,13,80~S Total,,80~Grand Total,,430'
    reads "$THREE" 'tawi,id,balance~K,11,100~K,12,250~Jumla K,,350~M,13,80~Jumla M,,80'
    sums "$THREE" 'id,balance~11,100~12,250~Ara toplam,350~13,80~Ara toplam,80~Yekun,430'
    sums "$THREE" 'id,balance~11,100~12,250~Átvitel,350~id,balance~Áthozat,350~13,80~Végösszeg,430'
    sums "$THREE" 'id,balance~11,100~11 Total,100~12,250~12 Total,250~North,350~13,80~13 Total,80~South,80'
    local coded='id,name,balance~11,Ana,100~12,Bo,250~BR-01,,350~13,Cy,80~BR-02,,80'
    sums "$THREE" "$coded"
    reads "$THREE" "$coded" --totals groups
    warns 'line 4*counted as a loan' '11=1 12=2 13=3 14=4 15=5 BR-01=3 BR-02=7' 'id,x,balance~11,A,1~12,B,2~BR-01,,3~13,C,3~14,D,4~BR-02,,7~15,E,5'
    warns 'line 8*counted as a loan' '11=1 12=2 13=3 14=4 9999=10 BR-01=3 BR-02=7' 'id,x,balance~11,A,1~12,B,2~BR-01,,3~13,C,3~14,D,4~BR-02,,7~9999,Total,10'
    reads 'Ana=350 Bo=80' 'id,balance~Ana,100~Ana,250~Total for Ana,350~Bo,80~Total for Bo,80~TOTAL,430'
    reads '11=100 12-1=200 12-2=50' 'id,balance~11,100~12,~12-1,200~12-2,50~Total for 12,$250.00~TOTAL,$350.00'
    stops 'line 4*not the sum' 'id,balance~11,100~12,250~Subtotal,999~13,80'
    stops 'line 2*' 'id,balance~Brought over,500~11,100~12,250'
}

@test "headings, with or without their group's sum" {
    reads "$THREE" 'id,loan,balance~North (2),,350~11,L1,100~12,L2,250~South (1),,80~13,L3,80'
    sums "$THREE" 'id,loan,balance~Kenya,,430~Nairobi,,350~11,L1,100~12,L2,250~Kisumu,,80~13,L3,80'
    sums "$THREE" 'id,loan,balance~华北,,100~11,L1,100~华南,,250~12,L2,250~华东,,80~13,L3,80'
    reads '11=350 12=80' 'id,loan,balance~11 (2),,350~11,L1,100~11,L2,250~12 (1),,80~12,L3,80'
    reads "$THREE" 'id,balance~Filiale: Nord~11,100~12,250~Filiale: Süd~13,80'
    stops 'stands alone*--totals groups' 'id,balance~11,100~South side~12,250'
    reads '11=100 12=250' 'id,balance~11,100~South side~12,250' --totals groups
}

@test "page titles and headers of two rows" {
    reads "$THREE" 'Kreditbuch,,Blatt 1~id,name,balance~11,Ana,100~Kreditbuch,,Blatt 2~id,name,balance~12,Bo,250~13,Cy,80'
    reads "$THREE" 'id,balance~11,100~Sivu 1/2~id,balance~12,250~13,80~Sivu 2/2'
    reads "$THREE" '1.2.2026  Open items  1~| |id|balance|~| |11|100|~1.2.2026  Open items  2~| |id|balance|~| |12|250|~| |13|80|~|*| |430|'
    reads '11=5 12=7' 'ACME BANK,1~id,balance~No.,(USD)~11,5~ACME BANK,2~id,balance~No.,(USD)~12,7'
    local tall='id,Closing,~,Debit,Credit~11,100,~12,,7~Total,100,7'
    reads '11=100' "$tall" --amount-column Closing
    reads '11=100' "$tall" --amount-column Debit
    reads '11=100' "$tall" --amount-column 'Closing Debit'
    stops 'both "Interest" and "Principal"' 'id,balance,~,Interest,Principal~11,5,100'
}

@test "ditto marks and merged cells mean the id above" {
    reads '11=350 12=80' 'id,balance~11,100~"""",200~-do-,50~12,30~〃,50'
    warns 'line 3*--ditto' '11=100 12=80 sda=250' 'id,balance~11,100~sda,250~12,80'
    reads '11=350 12=80' 'id,balance~11,100~sda,250~12,80' --ditto sda
    stops 'line 3*--fill-down' 'id,loan,balance~11,L1,500~,L2,500'
    stops 'line 4*--fill-down' 'id,loan,balance~11,L1,200~12,L2,300~,L3,500'
    reads '11=1000' 'id,loan,balance~11,L1,500~,L2,500' --fill-down
    sums '11=350 12=80' 'id,loan,balance~11,,~,L1,100~,L2,250~,,350~12,,~,L3,80~,,80~,,430' --fill-down
    sums '11=350 12=85' 'id,x,balance~11,a,100~,b,250~,,350~12,a,80~,b,5~,,85~,,435' --fill-down
    reads 'DE=1 DO=2' 'id,balance~DE,1~DO,2'
}

@test "a count or a total that the file states must agree" {
    local rows='id,balance~11,100~12,250~13,80'
    for end in TRAILER,3 EOF,430 9999999999,430 '(3 rows)' '3 riviä valittu.' '共3笔' 'Total: 430.00'; do
        reads "$THREE" "$rows~$end"
    done
    sums "$THREE" "$rows~TRL0003,430"
    sums "$THREE" 'kind,id,balance~D,11,100~D,12,250~D,13,80~T,3,430'
    stops 'line 5*counts 10' "$rows~(10 rivejä)"
    stops 'line 5*counts 10' "$rows~10 Zeilen ausgewählt."
    stops 'line 1*counts 10' "Records: 10~$rows"
    stops 'line 5*not the sum' "$rows~TRAILER,10"
    stops 'line 5*999.00*430.00*--totals last' "$rows~Total,999"
    stops 'line 5*not the sum' "$rows~Total: 999.00"
    warns 'not the sum' "$THREE" "$rows~Total,999" --totals last
    reads '11=350' 'id,balance~11,100~11,250~Customers: 1'
}

@test "control totals" {
    local rows='id,balance~11,100~12,250~13,-80'
    reads '11=100 12=250' "$rows" --expect-rows 3 --expect-total 270
    reads '11=100 12=250' "$rows" --expect-total 350.00
    stops '--expect-rows is 4, but 3' "$rows" --expect-rows 4
    stops '--expect-total is 270.01' "$rows" --expect-total 270.01
}

@test "unknown text after the table stops an import that would clear anyone" {
    local rows='id,balance~11,100~12,250'
    warns 'line 4*no part of the table' '11=100 12=250' "$rows~Yhteys katkesi"
    import '11,1 12,1 13,1'
    for end in 'Yhteys katkesi' 'ERROR:~ORA-01555: snapshot too old~~2 rows selected.' Killed 'Page 1 of 2' \
        'Msg 1205, Level 13' '2026-11-30 10:00:01 server has gone away' '连接已断开' 'Yhteys katkesi,'; do
        KEPT='11=1 12=1 13=1' stops 'line 4*would clear 1' "$rows~$end"
    done
    reads '11=100 12=250' "$rows~Printed 30/11/2026 by admin~Page 2 of 2"
    reads '11=100 12=250' "$rows~Total,350~Raportin loppu"
    reads '11=100 12=250' "$rows~*** End of report ***"
    reads '11=100 12=250' "$rows~Raportin loppu" --skip 'Raportin'
    reads '11=100 12=250' "$rows~Raportin loppu" --expect-rows 2
    reads '11=100 12=250' "$rows~Raportin loppu" --expect-total 350
}

@test "a stated scale stops the import until --scale settles it" {
    local rows='id,balance~11,12.5'
    for title in '(Amounts in thousands)' 'Beträge in TEUR' "KES '000" 'в тыс. руб.' '単位：千円' 'Miles de pesos'; do
        stops 'line 1*--scale 1000 ' "$title~$rows"
    done
    stops '--scale 100000 ' "$rows~Note: Rs. in lakhs"
    stops '--scale 10000 ' 'id,余额(万元)~11,12.5' --amount-column @2
    stops '--scale 1000000 ' 'id,balance~,USD millions~11,12.5'
    reads '11=1250000' "(in lakhs)~$rows" --scale lakh
    reads '11=12.50' "(in lakhs)~$rows" --scale 1
    for title in 'Thousand Oaks branch' 'Loans over 5 million' '万达小额贷款' 'Miles & Sons' 'Loans above 1,000'; do
        reads '11=12.50' "$title~$rows"
    done
    reads '11=12.50' 'id,limit (thousands),balance~11,3,12.5'
}

@test "scales, signs and subtotals treat instalments and arrears rightly" {
    local more=(--instalment-column due --arrears-column late)
    reads '11=3000' 'in thousands~id,balance,due,late~11,1,0.1,0~11,2,0.2,0.5~Total,3,0.3,0.5' "${more[@]}" --scale 1000
    has '{instalment_total: "300.00", arrears_total: "500.00"}' < report
    local apart=('id,balance (000),due~11,3,300' --amount-column @2 --instalment-column due --scale 1000)
    stops --instalment-scale "${apart[@]}"
    reads '11=3000' "${apart[@]}" --instalment-scale 1
    has '{instalment_total: "300.00"}' < report
    local negative='id,balance,due,late~11,-100,10,-5'
    stops '--negative balance,arrears' "$negative" "${more[@]}"
    reads '11=100' "$negative" "${more[@]}" --negative balance,arrears
    has '{instalment_total: "10.00", arrears_total: "5.00"}' < report
    sums '11=350 12=80' 'id,loan,balance,due,late~11,L1,100,10,0~11,L2,250,20,7~11,,350,30,7~12,L3,80,5,0~12,,80,5,0' "${more[@]}"
    has '{instalment_total: "35.00", arrears_total: "7.00"}' < report
    stops 'column 3*not the sum' 'id,balance,due,late~11,100,10,0~12,250,20,7~Total,350,99,7' "${more[@]}"
}

@test "debts that are negative, and a column of debits and credits" {
    stops 'line 2*--negative balance' 'id,balance~11,-100~12,(250)~13,80-~14,5'
    reads "$THREE" 'id,balance~11,-100~12,(250)~13,80-~14,5' --negative balance
    reads '11=100' 'id,balance~11,100~12,-250'
    warns negative '' 'id,balance~11,-5' --update
    for sides in Dr/Cr S/H 借/贷 Debe/Haber; do
        local rows="id,balance,x~11,350,${sides%/*}~11,250,${sides#*/}~12,80,${sides#*/}~13,9,${sides%/*}"
        stops 'line 3*--side-column "x"' "$rows"
        reads '11=100 13=9' "$rows" --side-column x
    done
    reads '11=600 12=80 13=9' "$rows" --ignore-column x
    stops 'neither a debit' 'id,balance,x~11,5,maybe' --side-column x
    reads "$THREE" 'id,balance,grade~11,100,B~12,250,C~13,80,D'
    reads '11=5 12=7' 'id,civil,balance~11,S,5~12,C,7'
    reads '11=100' 'id,balance,Dr/Cr~11,100,Dr~12,-250,Cr'
}

@test "a column of currencies" {
    local rows='id,x,balance~11,USD,100~11,KES,13000'
    stops 'line 3*"USD" and "KES"' "$rows"
    stops 'line 3*"KES"*counts in USD' "$rows" --currency-column x
    reads '11=100' "$rows" --where x=usd --currency-column x
    reads '11=13100' "$rows" --ignore-column x
    warns 'says EUR' '11=100' 'id,currency,balance~11,EUR,100'
    warns KES '11=200' 'id,x,balance_usd~11,USD,100~11,KES,100' --amount-column @3
    reads "$THREE" 'id,branch,balance~11,TOP,100~12,NBO,250~13,MSA,80'
}

@test "--where picks loans and month-ends, and --loan-column refuses a loan listed twice" {
    local rows='id,status,balance~11,Active,100~11,Rejected,5000~12,Late,250~13,Closed,9~Total,,5359'
    warns 'line 3*Rejected*--where' '11=5100 12=250 13=9' "$rows"
    reads '11=100 12=250' "$rows" --where status=active --where status=late
    reads '11=100 12=250' "$rows" --where-not status=rejected --where 'status!=closed'
    has '{rows: 2, excluded_rows: 2, total_rows: 1}' < report
    stops 'leaves out all 4' "$rows" --where status=activ
    rows='as_of,loan,id,balance~2026-10-31,L1,11,500~2026-11-30,L1,11,400'
    stops 'line 3*line 2*--where' "$rows"
    stops 'line 3*"L1" is listed twice*line 2' "$rows" --loan-column loan
    reads '11=400' "$rows" --where as_of=2026-11-30 --loan-column loan
    warns 'another date' '11=900' "${rows/as_of/päivä}"
    warns 'line 5*copy of line 2' '11=200 12=500' 'loan,id,balance~L1,11,100~L2,12,250~loan,id,balance~L1,11,100~L2,12,250'
    reads '11=900' 'opened,loan,id,balance~2026-10-31,L1,11,500~2026-11-30,L2,11,400'
}

@test "crore, and a decimal mark that only a zero or the totals line shows" {
    stops 'line 2*--cr crore' 'id,balance~11,₹1.25 Cr~12,"₹45,000"'
    warns INR '11=12500000 12=45000' 'id,balance~11,₹1.25 Cr~12,"₹45,000"' --cr crore
    warns INR '12=500' 'id,balance~11,₹1.25 Cr~12,₹500.00 Dr'
    stops 'line 2*--decimal-mark' 'id;balance~11;250.000~12;0.00'
    reads '11=250000' 'id;balance~11;250,000~12;0.00'
    reads '11=250000 12=900000' 'id;balance~11;250.000~12;900.000~Total;1.150.000'
    reads '11=250000 12=900' 'id;balance~11;250.000~12;900~Total;250.900'
}

@test "placeholders, masks and two ids in a cell are refused" {
    for id in 0 -1 000-00-0000 999999999; do stops 'line 3*placeholder' "id,balance~1001,5~$id,7"; done
    for id in '****1234' XXX-XX-1234 '1101••••001X'; do stops 'line 3*masked' "id,balance~1001,5~$id,7"; done
    for id in '1002 / 1003' '1002&1003' '1002 und 1003' '1002 1003' 1002/1003 '"1002, 1003"'; do
        stops 'line 3*two ids' "id,balance~1001,5~$id,7"
    done
    reads '0=1 1=2' 'id,balance~0,1~1,2'
    reads '1234 5678 9012=1 2019/0001=2 900101/1234=3' 'id,balance~1234 5678 9012,1~2019/0001,2~900101/1234,3'
    reads '1001=5' 'id,balance~1001,5~0,0~,0'
    warns '15th digit' '3201010101900000=350' 'id,name,balance~3201010101900000,Ana,100~3201010101900000,Bo,250'
}

@test "ids that fall together and may be two people stop, with both lines" {
    for pair in '8-12-3456 8-123-456' 'an.na@x.org anna@x.org' '003aBcDe 003AbCdE'; do
        stops 'line 4*line 2*--merge-ids' "id,balance~${pair% *},1~7-1,2~${pair#* },3"
        enrols 'line 3*line 2' "id~${pair/ /\~}"
    done
    reads '8-12-3456=4' 'id,balance~8-12-3456,1~8-123-456,3' --merge-ids
    reads '12.345.678-9=3 Ab-1=12' 'id,balance~12.345.678-9,1~12345678-9,2~Ab-1,3~AB1,4~ab 1,5'
    printf 'id\n8-12-3456\n' | octo-enroll users -H ex
    enrols 'in the register' 'id~8-123-456'
}

@test "a word among codes warns until it is registered, or the user says so" {
    local rows='id,balance~1001,100~1002,250~ACME,7~1003,80' all='1001=100 1002=250 1003=80'
    warns 'line 4*unlike*--id-pattern' "$all ACME=7" "$rows"
    stops 'line 4*placeholder' "${rows/ACME/Unknown}"
    reads "$all" "$rows" --skip ACME
    reads "$all ACME=7" "$rows" --id-pattern '\d{4}|[A-Z]+'
    stops 'line 4*does not match' "$rows" --id-pattern '[0-9]{4}'
    reads "$all P1234567=7" "${rows/ACME,7~1003,80/1003,80~P1234567,7}"
    reads 'alice=1 bob7=2 carol99=3' 'id,balance~alice,1~bob7,2~carol99,3'
    reads '3M=3 Acme Ltd=1 Studio 54=2 Zed=4' 'id,balance~Acme Ltd,1~Studio 54,2~3M,3~Zed,4'
    printf 'id\nACME\n' | octo-enroll users -H ex
    sync_to acme
    reads "$all ACME=7" "$rows"
    reads 'A1=350 X-100=100 X-200=200 X-300=50' 'id,balance~X-100,100~X-200,200~X-300,50~A1,350'
    import 'Zed,1'
    reads "$all Zed=7" "${rows/ACME/Zed}" --force
}

@test "a list of users is read more strictly, and has a dry run" {
    enrols 2 'id,name~Zweigstelle: Nord,~11,Ana~12,Bo~,~Kunden: 2,~Gedruckt am 30.11.2026,'
    enrols 2 '```~id~11~12~```'
    enrols 2 'id~11~Page 1 of 2~12~Page 2 of 2'
    enrols 'line 4' 'id~11~12~ERROR:~ORA-01555: snapshot too old'
    enrols 'line 4' 'id,name~11,Ana~12,Bo~Yhteys katkesi'
    enrols 'line 3*unlike' 'id~11~North~12'
    enrols 2 'id~11~North~12' --id-pattern '[0-9]+'
    enrols 5 'id~1001~1002~1003~1004~P1234567'
    enrols 'line 2*placeholder' 'id,name~0,Ana~11,Bo'
    enrols 'counts 5' 'id,name~11,Ana~12,Bo~Total,5'
    enrols 2 'id,name~11,Ana~,Bo~NULL,Cy~14,Di'
    [[ $said == *'line 3: "Bo" has no id'*'line 4'* ]]
    enrols 1 'id~11~(1 row)' --dry-run
    [[ $said == *'line 3 is passed over: a count'* ]]
    octo-enroll status -H try --json | has '{users: 3}'
}

@test "a dry run lists each row that is passed over, and why" {
    warns 'line 1 *title*line 5 *subtotal*"North 350"*line 6 *--where*line 7 *totals line' '' \
        'Loans~id,x,balance~11,a,100~12,a,250~North,,350~13,b,80~Total,,430' --where x=a --dry-run
    has '{file_rows: 7, header_rows: 2, rows: 2, total_rows: 2, excluded_rows: 1}' < report
}

@test "wholly quoted and fixed-width files are named" {
    warns 'wholly quoted' '11=1250 12=80' '"id,name,balance"~"11,""Li, Na"",1250"~"12,Bo,80"'
    warns 'fixed width' '11=1250.50 12=80' 'id  name   balance~--- ------ -------~ 11 Zoë Li 1250.50~ 12          80.00~~(2 rows affected)'
    stops 'fixed width' 'id    balance~11    100'
}

@test "a consortium's kind of id binds the exchanger and its lenders" {
    member plain --ids plain
    LENDER=plain reads '01.234/0001-95=3' 'id,balance~01.234/0001-95,1~1234000195,2'
    member phone --ids phone:254
    LENDER=phone reads '+254 700 000001=7' 'id,balance~+254 700 000001,1~0700000001,2~254700000001,4'
    EXCHANGER=phone.ex enrols 1 'id~0700000001~+254700000001'
    octo-enroll kit -H try '(0700) 000-001' | octo-keygen borrower -H alice
    member segments --ids segments
    LENDER=segments reads '8-12-3456=4 8-123-456=2' 'id,balance~8-12-3456,1~8-123-456,2~8-012-3456,3'
    member exact --ids exact
    LENDER=exact reads '3AbC=2 3aBc=1' 'id,balance~3aBc,1~3AbC,2'
    [ "$(octo-frames select --type charter exact.charter | octo-frames show --json | jq -r .type)" = ids_charter ]
    run -2 octo-keygen exchanger -H other --name other --ids phone:0
    run -2 octo-keygen exchanger -H exact.ex --name exact "${SMALL[@]}"
}

@test "the originator compares an applicant's id by the consortium's kind" {
    rm -r ex acme bank
    found "${SMALL[@]}" --ids phone:254
    enrol originator bank
    printf 'id\n0700000001\n' | octo-enroll users -H ex
    wallet alice +254700000001
    octo-wallet apply -H alice --to bank.cert --allow sum > application
    expect 3 'not of 0700000002' octo-query -H bank --ask sum --id 0700000002 application
    octo-query -H bank --ask sum --id '+254 700 000 001' application > query
}

@test "a sum carried forward under a borrower's id is no loan" {
    local top='id,loan,balance~11,L1,100~12,L2,250' page='id,loan,balance'
    sums '11=100 12=320' "$top~12,Carried forward,250~$page~12,Brought forward,250~12,L3,70"
    sums "$THREE" "$top~12,Balance c/f,350~$page~13,Balance b/f,350~13,L3,80"
    stops 'line 4*not the sum' "$top~12,Carried forward,290~$page~12,Brought forward,290"
    sums '11=100 12=320' "$top~12,Siirto,250~$page~12,Siirto,250~12,L3,70"
    reads '11=100 12=320' "$top~12,Siirto,250~$page~12,Siirto,250~12,L3,70" --totals groups
    reads '11=100 12=500' "$top~$page~12,L3,250"
    reads '11=300 12=5' 'id,note,balance~11,late,100~11,,100~id,note,balance~11,,100~12,new,5'
    reads '11=100 12=120' 'id,item,balance~11,Brought forward,100~12,Brought forward,100~12,Fee,20'
}

@test "a borrower's subtotal may be rounded, and stops if it disagrees" {
    local top='id,loan,balance~11,L1,100.33~11,L2,250.33' rest='12,L3,400~12,L4,10'
    for label in Subtotal Yekun; do
        sums '11=350.66 12=410' "$top~11,$label,350.67~$rest~12,$label,410"
        stops 'line 4*not the sum*--totals none' "$top~11,$label,390~$rest~12,$label,410"
    done
    reads '11=350.66 12=410' "$top~11,,350.67~$rest~12,,410" --totals groups
    stops 'line 4*not the sum' "$top~11,,390~$rest~12,,410" --totals groups
    stops 'line 4*not the sum' "$top~11,Subtotal,390"
    reads '11=740.66' "$top~11,Subtotal,390" --totals none
    reads '11=5 12=350' 'id,name,balance~11,Ana,5~12,Soma,100~12,Soma,250'
}

@test "a file that promises another page is incomplete" {
    local rows='id,name,balance~11,Ana,100~12,Bo,250' two='11=100 12=250'
    warns 'line 4*more follows' "$two" "$rows~,Carried forward,350"
    import '11,1 12,1 13,1'
    for file in "$rows~,Carried forward,350" "$rows~12,Carried forward,250" "Loans,,Page 1 of 3~$rows" \
        "Page 1/3~${rows/~12/\~Page 2/3\~id,name,balance\~12}"; do
        KEPT='11=1 12=1 13=1' stops 'more follows*would clear 1*--expect-rows' "$file"
    done
    enrols 'line 4*more follows' "$rows~,Carried forward,350"
    warns 'last page number' "$two" "Page 1 of 3~$rows~Total,,350"
    reads "$two" "Page 1 of 3~$rows" --expect-rows 2
    reads "$two" "Page 1 of 1~$rows"
    reads "$two" "Loans 11/2026~$rows"
}

@test "a foreign currency in a title, a heading, or only some rows" {
    stops 'line 1*another currency*--skip' 'Currency: EUR~id,balance~11,100'
    reads '11=100' 'Currency: EUR~id,balance~11,100' --skip Currency
    stops 'line 4*another currency' 'id,balance~USD loans~11,100~EUR loans~11,10'
    stops 'line 5*another currency' 'Currency: USD~id,balance~11,100~Total,100~Currency: EUR~id,balance~12,10~Total,10'
    warns 'another currency' '11=100' 'EUR desk~id,balance~11,100'
    for title in 'Amounts in USD' 'ALL LOANS' 'Euro Bank' 'EUR loans in USD' 'Loans in all branches'; do
        reads '11=100' "$title~id,balance~11,100"
    done
    stops 'line 3*--ignore-column' 'id,balance,currency~11,100,US Dollar~12,5,Kenya Shilling'
    stops 'line 3*only some*--where-not' 'id,balance,currency~11,100,~12,5,EUR'
    reads '11=100 12=5' 'id,balance,currency~11,100,~12,5,USD'
    stops 'line 3*in EUR*--skip' 'id,balance~11,100~12,EUR 5'
    warns EUR '11=100 12=5' 'id,balance~11,€100~12,5'
}

@test "a branch's code and a trailer's count are no borrowers" {
    local rows='id,name,balance~23456781,Ana,100~23456782,Bo,250' two='23456781=100 23456782=250'
    sums "$two 23456783=80" "$rows~10,North branch total,350~23456783,Cy,80~20,South branch total,80"
    reads "10=350 $two 23456783=80" "$rows~10,North,350~23456783,Cy,80"
    reads "$two 23456783=80" "$rows~10,North,350~23456783,Cy,80" --totals groups
    sums "$two" "$rows~9999,Grand total,350"
    rows='kind,id,balance~D,23456781,100~D,23456782,250'
    stops 'line 4*not the sum*--totals last' "$rows~T,10,999"
    sums "$two" "$rows~T,2,350"
    reads "$two 23456783=999" "$rows~T,23456783,999"
}

@test "placeholders of one digit, hyphenated pairs, and phone numbers that are none" {
    stops 'line 3*placeholder*--id-pattern' 'id,balance~23456781,5~11111111,7'
    reads '11111110=5 11111111=7' 'id,balance~11111110,5~11111111,7'
    stops 'line 3*two ids' 'id,balance~1001,5~1002-1003,7'
    reads '1002-1003=7 1002-1004=5' 'id,balance~1002-1004,5~1002-1003,7'
    member phone --ids phone:254
    for id in 0700000000 0999999999 +254700000000; do
        LENDER=phone stops 'line 3*placeholder' "id,balance~0712345678,5~$id,7"
    done
    local list='id~0712345678~+254722000111~733000222'
    EXCHANGER=phone.ex enrols 4 "$list~071234567"
    EXCHANGER=phone.ex enrols 4 "$list~+12025550123"
}

@test "closed loans under a heading, units, cents, and negatives that dwarf the debts" {
    warns 'line 4*Closed loans' '11=110' 'id,balance~Active loans~11,100~Closed loans~11,10'
    reads '11=100' 'id,balance~Closed loans~11,0~Active loans~11,100'
    reads '11=100' 'Loans not yet repaid~id,balance~11,100'
    stops 'line 1*--scale 1000 ' 'Units: 1000~id,balance~11,100'
    reads '11=100' 'Unit 100~id,balance~11,100'
    stops 'line 1*--scale 0.01 ' 'All amounts in cents~id,balance~11,100'
    reads '11=1' 'All amounts in cents~id,balance~11,100' --scale 0.01
    stops 'line 2*--negative balance' 'id,balance~11,-10000~12,-25000~13,5~14,-7000~15,2'
    warns negative '13=50 15=20' 'id,balance~11,-100~12,-25~13,50~14,-70~15,20'
}

@test "a list's dry run does not speak of amounts" {
    enrols 2 'id,name,balance~11,Ana,100~,Carried forward,100~12,Bo,5' --dry-run
    [[ $said == *'line 3 is passed over: no id: "Carried forward 100"'* ]]
}

@test "a word for a total and an equal amount lose no loan" {
    reads 'A1001=700 A1003=4000 A1004=90' 'id,name,balance~A1001,Asha,700~A1003,Suma,2000~A1003,Suma,2000~A1004,Ravi,90'
    reads '11=4000' 'id,name,balance~11,Suma,2000~11,Suma,2000'
    warns 'taken for a person' 'Amara=100 Kato=250 Suma=90' 'id,balance~Amara,100~Kato,250~Suma,90'
    sums 'Amara=100 Kato=250' 'id,balance~Amara,100~Kato,250~Total,350'
    reads '11=5 12=1000' 'id,employer,balance~11,Shell,5~12,Shell,500~12,Total,500'
    reads '11=200 12=160' 'id,employer,loan,balance~11,Shell,1,100~11,Total,2,100~12,BP,3,80~12,Total,4,80' --loan-column loan
    reads '11=5 12=1000' 'id,objetivo,balance~11,Casa,5~12,Casa,500~12,Transporte,500'
    reads '10234=500 10871=500 55=1000 9=1' 'id,name,balance~10234,Ana,500~10871,Bo,500~55,Suma Rao,1000~9,Cy,1'
    reads '1001=500 1002=500 1003=1000' 'name,id,balance~Ana,1001,500~Bo,1002,500~Total Kenya,1003,1000'
    warns 'counted as a loan' '11=5 12=1000' 'id,cover,balance~11,Parcial,5~12,Parcial,200~12,Parcial,300~12,Total,500'
    warns 'counted as a loan' '11=5 12=1000' 'id,guarantor,balance~11,Bo,5~12,Ana,200~12,Cy,300~12,,500'
    warns 'Suma*taken for a person' 'Amara=500 Ben=500 Kato=4 Suma=1000' 'id,balance~Amara,500~Ben,500~Suma,1000~Kato,4'
    warns 'Suma*taken for a person' 'Amara=500 Kato=4 Suma=500' 'id,balance~Amara,500~Suma,500~Kato,4~Total,1004'
    warns 'ACME*taken for a person' '11=500 12=500 13=4 ACME=1000' 'id,balance~11,500~12,500~ACME,1000~13,4'
    warns 'counted as a loan' '11=1000 12=4' 'id,name,employer,balance~11,Ana,Shell,500~,,Total,500~12,Bo,BP,4' --fill-down
    stops 'line 3*--fill-down' 'id,name,balance~11,Ana,500~,,500~12,Bo,200~,,200~13,Cy,7'
}

@test "borrowers of one loan may each have a subtotal" {
    sums '11=100 12=80' 'id,loan,balance~11,L1,100~11,,100~12,L2,80~12,,80'
    sums '11=100 12=80' 'id;Vertrag Nr;balance~11;Summe;100~11;4711;100~12;Summe;80~12;4712;80'
    sums '11=100 12=80' 'id,kind,balance~11,car,100~11,小计,100~12,card,80~12,小计,80'
    warns '--totals groups' '11=200 12=160' 'id,laina,balance~11,L1,100~11,,100~12,L2,80~12,,80'
    warns 'counted as a loan' '11=1000 12=600' 'id,product,collateral,balance~11,Auto,Car,500~11,Personal,,500~12,Auto,Car,300~12,Personal,,300'
    reads '11=200 12=160 13=5' 'id,name,balance~11,Ana,100~11,,100~12,Bo,80~12,,80~13,Cy,5'
}

@test "a word in a title, a name or a product says nothing of the amounts" {
    for title in 'Branch 000' 'Branch: 000' 'Loans in Thousand Oaks' 'Closed-end loans' 'Currency: ALL' \
        'Officer: Miles' 'Juta Finance' 'Loans in PEN scheme' 'Dollar General staff' 'Weekly report' \
        'Million Dollar Lending Club' 'Currency: US Dollar'; do
        reads '11=100' "$title~id,balance,due~11,100,5" --instalment-column due
    done
    stops 'another currency' 'Currency: Kenya Shilling~id,balance~11,100'
    reads '11=1 12=2' 'id,loan type,status,balance~11,Closed,Closed-end,1~12,Open,Open-end,2'
    for column in product x; do
        reads '11=1 12=2' "id,$column,balance~11,TOP,1~12,PEN,2"
        reads '11=1 12=2' "id,$column,balance~11,Closed-end,1~12,Open-end,2"
    done
    reads '11=1 12=2' 'id,officer,balance~11,DR,1~12,CR,2'
}

@test "a figure may be the sum of several columns" {
    local rows='id,Principal,Interest,Fees,1-30,90+~11,"1,000",0.5,2,3,4~12,20.25,,1,0,0~Total,1020.25,0.5,3,3,4'
    reads '11=1002.50 12=21.25' "$rows" --amount-column 'Principal + interest+@4' --arrears-column 1-30+90+
    has '{arrears_total: "7.00"}' < report
    reads '11=7' 'id,a,b,a+b~11,1,2,7' --amount-column a+b
    reads '11=3' 'id,current,late~11,1,2' --amount-column current+late --arrears-column late
    stops 'no column is called "Fee"' "$rows" --amount-column Principal+Fee
    stops 'another scale' 'id,a (000),b~11,1,2' --amount-column @2+@3 --scale 1000
    stops 'the same column' "$rows" --amount-column Fees+Fees
    rows='id,balance,Arrears,~,,1-30 days,31-60 days~11,100,3,4'
    stops 'both*--arrears-column*+' "$rows" --arrears-column Arrears
    reads '11=100' "$rows" --arrears-column '1-30 days+31-60 days'
    has '{arrears_total: "7.00"}' < report
}

@test "instalments count by the month" {
    local due=(--instalment-column due) rows='id,x,balance,due~11,Weekly,900,30~11,bi-weekly,900,60~12,Trimestral,900,100~13,Monthly,900,7'
    for period in week=43.33 fortnight=21.67 month=10.00 quarter=3.33; do
        reads '11=900' 'id,balance,due~11,900,10' "${due[@]}" --instalment-every "${period%=*}"
        has "{instalment_total: \"${period#*=}\"}" < report
    done
    warns 'line 2*Weekly*--frequency-column' '11=1800 12=900 13=900' "$rows" "${due[@]}"
    reads '11=1800 12=900 13=900' "$rows" "${due[@]}" --frequency-column x
    has '{instalment_total: "300.33"}' < report
    stops 'line 5*no period' "${rows/Monthly/Bimonthly}" "${due[@]}" --frequency-column x
    reads '11=1800 12=900 13=900' "${rows/Monthly/}" "${due[@]}" --frequency-column x --instalment-every month
    warns --instalment-every '11=900' 'id,balance,Cuota semanal~11,900,10' --instalment-column @3
    warns --instalment-every '11=900' 'Weekly repayments~id,balance,due~11,900,10' "${due[@]}"
    reads '11=900' 'id,balance,Payment per month~11,900,10' --instalment-column @3
    stops 'needs --instalment-column' 'id,balance~11,900' --instalment-every week
}

@test "days, counts, percentages and dates are no money" {
    for name in DPD 'Días de mora' 'No. of instalments' 'Arrears %' 'Overdue since' 逾期天数 ArrearsDays \
        'Interest rate' 'Instalments in arrears'; do
        warns 'seems to hold days' '11=900' "id,balance,$name~11,900,30" --arrears-column @3
    done
    for name in 'Over 90 days' 'Amount 30 days past due' 'Past due' 'Arrears to date'; do
        reads '11=900' "id,balance,$name~11,900,30" --arrears-column @3
    done
    warns 'larger than' '11=900' 'id,balance,x~11,900,20261130' --arrears-column x
    warns 'tiny beside' '11=90000 12=50000' 'id,balance,x~11,90000,24~12,50000,36' --instalment-column x
    stops 'line 2*spreadsheet' 'id,balance~11,#N/A'
}

@test "a closed loan has no instalment, and a prepayment cancels no other loan's arrears" {
    local more=(--instalment-column due --arrears-column late)
    warns 'line 3*not counted' '11=100' 'id,balance,due,late~11,100,10,0~11,0,85,0~Total,100,95,0' "${more[@]}"
    has '{instalment_total: "10.00"}' < report
    reads '11=150' 'id,balance,due,late~11,100,10,-20~11,50,5,30' "${more[@]}"
    has '{arrears_total: "30.00"}' < report
    reads '11=80' 'id,balance,due,late~11,100,10,30~11,-20,,-20' "${more[@]}"
    has '{arrears_total: "10.00"}' < report
}

@test "a loan that is repeated for each guarantor or band warns" {
    warns 'line 3*line 2*"Loan No"' '11=200' 'id,Loan No,guarantor,balance~11,71,Ana,100~11,71,Bo,100'
    warns 'line 4*line 2*"laina"' '11=200 12=5' 'id,laina,x,balance~11,L1,a,100~12,L2,a,5~11,L1,b,100'
    reads '11=130' 'id,Loan No,part,balance~11,71,principal,100~11,71,interest,30'
    reads '11=200' 'id,phone,kind,balance~11,0711000001,car,100~11,0711000001,card,100'
    warns 'line 3*line 2*"guarantor"' '11=200' 'id,guarantor,balance~11,Ana,100~11,Bo,100'
    warns 'line 3*line 2*"bucket"' '11=200' 'id,bucket,balance~11,1-30,100~11,31-60,100'
    reads '11=130' 'id,bucket,balance~11,1-30,100~11,31-60,30'
    reads '11=200' 'id,loan,guarantor,balance~11,L1,Ana,100~11,L2,Bo,100'
    warns 'line 4*line 2*"loan"*guarantor' '11=100 12=5 13=100' 'id,loan,balance~11,L1,100~12,L2,5~13,L1,100'
    warns 'line 3*"Guarantor"' '11=100 12=100' 'id,role,balance~11,Borrower,100~12,Guarantor,100'
    reads '11=100 12=100' 'id,loan,balance~11,1,100~12,1,100'
}

@test "ids that differ in more than spelling never merge in silence" {
    for id in 1001.1 '"1001,1"'; do stops 'line 3*--merge-ids' "id,balance~$id,1~10011,2"; done
    warns 'line 3*--merge-ids' '1001-1=3' 'id,balance~1001-1,1~10011,2'
    reads '1001.0=3 12.345=3 12345678-9=3' 'id,balance~1001.0,1~1001,2~12.345,1~12345,2~12345678-9,1~123456789,2'
    printf 'id\n1001.1\n' | octo-enroll users -H ex
    enrols 'in the register' 'id~10011'
}

@test "a list may have ids of several shapes, and no footer becomes a user" {
    local list='id~23456781~F123~23456782~AK-1234567~7~23456783'
    enrols 6 "$list"
    [[ -z $said ]]
    for footer in 'Page 1' Page1 P1/1 1/1 '1 of 1' '- 1 -' 'Seite 1 von 1' 'Printed 30/11/2026' 30/11/2026; do
        enrols 6 "$list~$footer"
    done
    enrols 'line 8*page number' "$list~1"
    enrols 2 'id,name~11,Suma~12,Total~Printed by,admin'
}

@test "a list never passes over a name in silence for being a word for a total" {
    for list in 'id,name,phone~asha,Asha Rao,0711000001~suma,Suma Devi,0711000004' 'id~asha~ravi~suma' \
        'id,name~Meier,Hans~Schulz,Eva~Summe,Karl' 'id~suma~asha~ravi' 'id,name~11,Ana~12,Bo~Total,Karl' \
        'id,branch~asha,1~ravi,1~suma,2' 'id~bob7~carol99~suma'; do
        enrols 'may be a person*--totals none' "$list"
    done
    enrols 3 'id~asha~ravi~suma' --totals none
    enrols 2 'id~asha~ravi~Total' --totals last
    enrols 2 'id~asha~ravi~Grand total'
    enrols 2 'id~11~12~Total'
    [[ $said == *'"Total" is not registered'* ]]
}

@test "among names, a word for a total and one amount drop nobody" {
    local three='Asha=500 Ravi=500 Suma=1000'
    reads "$three" 'id,name,loan_no,balance~Asha,Asha K,L1,500~Ravi,Ravi M,L2,500~Suma,Suma R,L3,1000'
    reads 'Asha=5 Ravi=5 Total=10' 'id,loan_no,balance~Asha,L1,5~Ravi,L2,5~Total,L3,10'
    reads 'Asha=5 Ravi=5' 'id,loan_no,name,balance~Asha,L1,A,5~Ravi,L2,R,5~Total,2,,10'
    for rows in 'Asha,500~Ravi,500~Suma,1000' 'Suma,1000~Asha,500~Ravi,500'; do
        warns 'taken for a person' "$three" "id,balance~$rows"
        reads 'Asha=500 Ravi=500' "id,balance~$rows" --totals groups
    done
    warns 'taken for a person' 'Asha=500 Suma=500' 'id,balance~Asha,500~Suma,500'
    warns 'taken for a person' 'Asha=5 Ravi=5 Summe=10' 'id,town,balance~Asha,Ulm,5~Ravi,Ulm,5~Summe,Bonn,10'
}

@test "borrowers' totals that stand apart, or of which one is off, warn" {
    local loans='11,Car,41~11,Home,59~12,Car,250~13,Car,400~13,Home,75' totals='11,All,100~12,All,250~13,All,475'
    for rows in "$loans~$totals" "$totals~$loans"; do
        warns 'sum of this borrower*--totals none' '11=200 12=500 13=950' "id,x,balance~$rows"
    done
    reads '11=200 12=500 13=950' "id,x,balance~$loans~$totals" --totals none
    reads '11=10 12=14' 'id,loan,balance~11,L1,5~12,L2,7~11,L3,5~12,L4,7'
    warns 'line 9*not the sum' '11=200 12=500 13=955' \
        'id,x,balance~11,Car,40~11,Home,60~11,Total,100~12,Car,250~12,Total,250~13,Car,400~13,Home,75~13,Total,480'
    warns 'line 7*not the sum' '11=200 12=500 13=955' \
        'id,x,balance~11,Total,100~11,Car,40~11,Home,60~12,Total,250~12,Car,250~13,Total,480~13,Car,400~13,Home,75'
}

@test "a footer that begins with a date or a code warns, and stops a list" {
    warns 'line 3*footer*--skip' '01/12/2026=3 11=100 12=5' 'id,x,balance~11,A,100~01/12/2026,Page,1~id,x,balance~12,B,5~01/12/2026,Page,2'
    warns 'line 3*footer' 'C11=100 RPT104=1' 'id,x,balance~C11,A,100~RPT104,Page,1'
    enrols 'line 4*footer' 'id,name~C101,A~C102,B~RPT104,Page 1 of 1'
    reads '11=100 F123=500' 'id,name,balance~11,Ana,100~F123,Page,500'
    enrols 2 'id,folio~11,Page 1~12,Page 2'
}

@test "a period that contradicts the one in use warns" {
    local due=(--instalment-column @3) rows='id,balance,due,freq~11,900,12,Weekly'
    warns '"Weekly"*--frequency-column' '11=900' "$rows" "${due[@]}" --instalment-every month
    reads '11=900' "$rows" "${due[@]}" --instalment-every week
    warns '12 times*52 times' '11=900' 'id,balance,Monthly payment~11,900,12' "${due[@]}" --instalment-every week
    reads '11=900 12=900' 'id,balance,due,Interest basis~11,900,12,Daily~12,900,12,Annual' "${due[@]}"
    for period in 'Every other week=26' '2 weekly=26' '6 monthly=2' 'every 2 months=6' 'Twice weekly=104'; do
        reads '11=900' "${rows/Weekly/${period%=*}}" "${due[@]}" --frequency-column freq
        has "{instalment_total: \"${period#*=}.00\"}" < report
    done
}
