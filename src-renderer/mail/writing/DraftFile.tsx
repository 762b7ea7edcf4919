// One attachment of a draft, with the offer to shrink it if it is a picture.
import { File, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { formatBytes, type AttachmentFacts } from '../../../src-shared/mail/mailbox.ts';
import { isPicture } from '../labels.tsx';
import { attachmentUrl, fetchAttachment } from '../session.ts';
import { attach, detach } from './draft.ts';
import { smallerCopies, type Shrunk } from './shrinking.ts';

export function DraftFile({ draftId, file }: { draftId: number; file: AttachmentFacts }): ReactNode {
  const { id, name, sizeBytes } = file;
  const isShown = isPicture(file);
  const [copies, setCopies] = useState<Shrunk[]>([]);
  useEffect(() => {
    if (!isShown) return;
    fetchAttachment(draftId, id)
      .then((blob) => smallerCopies(blob, name))
      // What the browser cannot read goes as it is.
      .then(setCopies, () => {});
  }, [draftId, id, name, isShown]);

  return (
    <li className="draft-file">
      {isShown ? <img src={attachmentUrl(draftId, id)} alt="" /> : <File />}
      <div>
        <p className="row">
          <bdi className="clipped">{name}</bdi> <span className="quiet inline">{formatBytes(sizeBytes)}</span>
        </p>
        {copies.length > 0 && (
          <p className="row wraps shrink">
            <span className="quiet">Shrink to</span>
            {copies.map((copy) => (
              <button key={copy.file.size} type="button" onClick={() => (setCopies([]), attach(copy.file, id))}>
                {copy.longSidePx} px
                <span className="quiet">
                  {formatBytes(copy.file.size)}, −{Math.floor(100 * (1 - copy.file.size / sizeBytes))} %
                </span>
              </button>
            ))}
          </p>
        )}
      </div>
      <button type="button" className="subtle" aria-label={`Remove ${name}`} onClick={() => detach(id)}>
        <X />
      </button>
    </li>
  );
}
