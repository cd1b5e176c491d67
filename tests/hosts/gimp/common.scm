; The words that test steps use with every GIMP. gimp2.scm and gimp3.scm hold the rest.

(define this-step "")

(define (path name)
  (if (char=? (string-ref name 0) #\/) name (string-append folder name)))

(define (one-line text)
  (list->string (map (lambda (c) (if (char=? c #\newline) #\space c)) (string->list text))))

; Runs a step and reports how it ended. A failure does not stop the steps after it.
(define (step name body)
  (set! this-step name)
  (gimp-message (string-append "@step: " name))
  (let ((verdict (call/cc (lambda (leave)
                            (set! *error-hook* (lambda (message . irritants) (leave (one-line message))))
                            (body)
                            "ok"))))
    (gimp-message (string-append "@result: " verdict))))

(define (procedure . parts)
  (eval (string->symbol (apply string-append parts))))

(define (layer image index)
  (vector-ref (layers image) index))

; One of Script::first_files. GIMP lists the newest image first.
(define (opened name)
  (let ((position (- (length first-files) (length (member name first-files)))))
    (list-ref (reverse (vector->list (images))) position)))

; Saves the image for the test to read.
(define (keep image)
  (save-by-extension image (string-append this-step ".xcf"))
  (gimp-image-delete image))

(define (through-xcf image name)
  (save-by-extension image name)
  (gimp-image-delete image)
  (open name))

; Paints 32 by 32 pixels white, at (16, 16) of the canvas.
(define (retouch image drawable)
  (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 16 16 32 32)
  (gimp-drawable-edit-fill drawable FILL-WHITE))

(define (set-frame-data item text)
  (gimp-item-attach-parasite item (list "polyframe-frame" 1 text)))

; An entry of the Stereo menu, as a script calls it.
(define (stereo name image . settings)
  (apply stereo-in RUN-NONINTERACTIVE name image settings))

; Saves what the window would show.
(define (keep-flat image)
  (gimp-image-flatten image)
  (keep image))

; A white bar of 40 by 16 pixels at (100, 200), on a see-through layer where GIMP's tools would put a new one.
(define (add-caption image)
  (let ((caption (new-layer image 60 30)))
    (gimp-item-set-name caption "Caption")
    (gimp-layer-set-offsets caption 90 190)
    (gimp-image-insert-layer image caption 0 -1)
    (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 100 200 40 16)
    (gimp-drawable-edit-fill caption FILL-WHITE)
    (gimp-selection-none image)
    caption))

; Polls for up to two minutes.
(define (wait-for holds?)
  (let loop ((tries 2400))
    (cond ((holds?) #t)
          ((= tries 0) (error "waited in vain"))
          (else (usleep 50000) (loop (- tries 1))))))

; Tells Desktop::wait_for_script that the script has come this far.
(define (reach name)
  (close-output-port (open-output-file (path (string-append name ".reached")))))

; Waits for Desktop::let_script_pass.
(define (await name)
  (wait-for (lambda () (file-exists? (path (string-append name ".passed"))))))

(define (is-clean? image)
  (member (car (gimp-image-is-dirty image)) '(0 #f)))
