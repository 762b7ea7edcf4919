// What short mails have in common, for deflate to refer to. It is part of the format: never change a byte.

const WORDS =
  'about after again all also anchor anchorage and any are arrival arrive back because been before berth boat but call ' +
  'can captain cargo could course crew day days departure diesel dinner engine evening everything family fine for ' +
  'forecast from fuel good harbour has have hear hello here home hope hours how into just knots know last latitude ' +
  'let longitude love make message miles more morning much need news next night north now off our out over parts ' +
  'passage please port position rain received regards report sail sailing sea see send ship should some soon south ' +
  'speed still thank thanks that the their them then there they this time today tomorrow tonight vessel very voyage ' +
  'was watch water weather week well were west what when where which will wind with would yesterday you your east ';

const RARER_HEADERS = [
  'Received: from by with ESMTPS id for ; Return-Path: <Reply-To: Cc: In-Reply-To: <References: <X-Priority: 1',
  'User-Agent: Mozilla Thunderbird',
  'Content-Language: en-US',
  'Content-Type: multipart/alternative; boundary="',
  'Content-Type: text/html; charset="UTF-8"',
  'Content-Type: application/pdf; application/octet-stream; image/png; name=',
  'Content-Type: multipart/mixed; boundary="--_NmP--Part_1"',
  'Content-Type: image/jpeg; name=',
  'Content-Transfer-Encoding: base64',
  'Content-Disposition: attachment; filename=',
  'Content-Transfer-Encoding: quoted-printable',
  'Content-Transfer-Encoding: 8bit',
  '=?UTF-8?Q? =?UTF-8?B? format=flowed @gmail.com @outlook.com @yahoo.com @winlink.org @example.org query@saildocs.com',
  'Mon, Tue, Wed, Thu, Fri, Sat, Sun, Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec 20',
];

const COMMON_HEADERS = [
  'From: <master@ship.local>',
  'To: ',
  'Subject: Re: ',
  'Message-ID: <@ship.local>',
  'Content-Transfer-Encoding: 7bit',
  'Date: +0000',
  'MIME-Version: 1.0',
  'Content-Type: text/plain; charset=utf-8',
];

export const DICTIONARY = Buffer.from([WORDS, ...RARER_HEADERS, ...COMMON_HEADERS, '', ''].join('\r\n'));
